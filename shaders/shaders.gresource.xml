<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/rework/shaders">
    <file>face.frag</file>
    <file>face.vert</file>
    <file>line.frag</file>
    <file>line.geom</file>
    <file>line.vert</file>
  </gresource>
</gresources>
