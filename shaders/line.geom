#version 330 core

// The core profile has no wide lines, so each becomes a rectangle. A dot is a line of no length.

layout (lines) in;
layout (triangle_strip, max_vertices = 4) out;

uniform mat4 projection;

in vec4 end_colour[];
in float end_radius[];

flat out vec4 colour;
flat out float radius;
flat out float span;
out vec2 place; // In pixels from the first end: along, across.

void main ()
{
  vec2 chord = gl_in[1].gl_Position.xy - gl_in[0].gl_Position.xy;
  float chord_length = length (chord);
  vec2 along = chord_length > 1e-3 ? chord / chord_length : vec2 (1.0, 0.0);
  float margin = end_radius[0] + 0.5;

  for (int corner = 0; corner < 4; corner++)
    {
      int end = corner / 2;
      vec2 offset = margin * vec2 (2 * end - 1, 2 * (corner % 2) - 1);
      colour = end_colour[0];
      radius = end_radius[0];
      span = chord_length;
      place = offset + vec2 (end * chord_length, 0.0);

      // Lifted by its own width, as a tube would stand out of the face that it lies on.
      vec2 shift = offset.x * along + offset.y * vec2 (-along.y, along.x);
      gl_Position = projection * (gl_in[end].gl_Position + vec4 (shift, 1.5 * radius, 0.0));
      EmitVertex ();
    }
}
