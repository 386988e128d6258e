#version 330 core

uniform mat4 view; // To pixels.
uniform mat4 projection;
uniform float pixel_size;
uniform float opened;

layout (location = 0) in vec3 position;
layout (location = 1) in vec3 opening;
layout (location = 2) in vec4 colour;
layout (location = 3) in vec4 normal;
layout (location = 4) in vec4 edges;

out vec4 lit_colour;
out vec4 edge_distances;

const vec3 KEY_LIGHT = normalize (vec3 (-0.3, 0.65, 0.7));

void main ()
{
  // Both sides of a face are lit alike, since shells have no outside.
  vec3 facing = mat3 (view) * normal.xyz * pixel_size;
  facing = facing.z < 0.0 ? -facing : facing;
  float light = 0.69 + 0.1 * facing.z + 0.3 * max (dot (facing, KEY_LIGHT), 0.0);

  lit_colour = vec4 (colour.rgb * light, colour.a);
  edge_distances = edges;
  gl_Position = projection * (view * vec4 (position + opened * opening, 1.0));
}
