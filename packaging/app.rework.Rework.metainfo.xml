<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.rework.Rework</id>
  <name>Rework</name>
  <summary>Edit finite element models, keeping their groups and loads</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>AGPL-3.0-or-later</project_license>
  <description>
    <p>
      Rework edits finite element models that have groups and loads but no usable CAD. Drill, cut,
      crack or round a mesh, see the true result, check what it does to the loads, and save a file
      that your solver runs as it is.
    </p>
    <p>
      It also meshes STEP files, removes small details, and solves linear statics and conduction.
    </p>
  </description>
  <launchable type="desktop-id">app.rework.Rework.desktop</launchable>
  <provides>
    <binary>rework</binary>
    <library>librework.so.0</library>
  </provides>
  <supports>
    <control>pointing</control>
    <control>keyboard</control>
  </supports>
  <content_rating type="oars-1.1"/>
</component>
