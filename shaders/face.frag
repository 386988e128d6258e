#version 330 core

uniform float scale;
uniform float opacity;
uniform float edge_strength;

in vec4 lit_colour;
in vec4 edge_distances;

out vec4 fragment;

void main ()
{
  vec4 by_x = dFdx (edge_distances), by_y = dFdy (edge_distances);
  vec4 slopes = sqrt (by_x * by_x + by_y * by_y) * scale + 1e-9;
  vec4 pixels = edge_distances / slopes;
  float nearest = min (min (pixels.x, pixels.y), min (pixels.z, pixels.w));
  float on_edge = clamp ((0.95 - nearest) * scale, 0.0, 1.0);

  // Edges fade as faces shrink to a few pixels, or a fine mesh would be black.
  float face_size = 1.0 / max (slopes.x, slopes.y);
  float ink = edge_strength * on_edge * mix (0.1, 0.5, smoothstep (1.5, 9.0, face_size));
  fragment = vec4 (lit_colour.rgb * (1.0 - ink), lit_colour.a * opacity);
}
