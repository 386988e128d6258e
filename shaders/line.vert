#version 330 core

uniform mat4 view; // To pixels.
uniform float opened;

layout (location = 0) in vec3 position;
layout (location = 1) in vec3 opening;
layout (location = 2) in vec4 colour;
layout (location = 3) in float width;

out vec4 end_colour;
out float end_radius;

void main ()
{
  end_colour = colour;
  end_radius = width / 2.0;
  gl_Position = view * vec4 (position + opened * opening, 1.0);
}
