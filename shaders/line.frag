#version 330 core

uniform float scale;
uniform float opacity;

flat in vec4 colour;
flat in float radius;
flat in float span;
in vec2 place;

out vec4 fragment;

void main ()
{
  float from_axis = length (place - vec2 (clamp (place.x, 0.0, span), 0.0));
  float coverage = clamp ((radius - from_axis) * scale + 0.5, 0.0, 1.0);
  fragment = vec4 (colour.rgb, colour.a * opacity * coverage);
}
