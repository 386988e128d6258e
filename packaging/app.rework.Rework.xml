<?xml version="1.0" encoding="UTF-8"?>
<!-- STL, OBJ and IGES are known to the desktop already. Fonts share .bdf and music shares .med, so
     there the content decides. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rework">
    <comment>Rework project</comment>
    <icon name="rework"/>
    <magic><match type="string" offset="0" value="\211RWK\r\n\032\n"/></magic>
    <glob pattern="*.rework"/>
  </mime-type>
  <mime-type type="text/x-abaqus-deck">
    <comment>CalculiX or Abaqus deck</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.inp"/>
  </mime-type>
  <mime-type type="text/x-nastran-bulk">
    <comment>Nastran bulk data</comment>
    <sub-class-of type="text/plain"/>
    <magic><match type="string" offset="0:2048" value="BEGIN BULK"/></magic>
    <glob pattern="*.bdf"/>
    <glob pattern="*.nas"/>
    <glob pattern="*.fem"/>
  </mime-type>
  <mime-type type="model/x-gmsh">
    <comment>Gmsh mesh</comment>
    <magic><match type="string" offset="0" value="$MeshFormat"/></magic>
    <glob pattern="*.msh"/>
    <glob pattern="*.msh2"/>
    <glob pattern="*.msh4"/>
  </mime-type>
  <mime-type type="model/x-med">
    <comment>Salome MED mesh</comment>
    <sub-class-of type="application/x-hdf"/>
    <glob pattern="*.med"/>
    <glob pattern="*.rmed"/>
    <glob pattern="*.mmed"/>
  </mime-type>
  <mime-type type="model/x-ideas-universal">
    <comment>I-DEAS universal file</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.unv"/>
    <glob pattern="*.uff"/>
  </mime-type>
  <mime-type type="model/x-medit">
    <comment>Medit mesh</comment>
    <magic><match type="string" offset="0" value="MeshVersionFormatted"/></magic>
    <glob pattern="*.mesh"/>
    <glob pattern="*.meshb"/>
  </mime-type>
  <mime-type type="model/x-vtk">
    <comment>VTK data</comment>
    <magic><match type="string" offset="0" value="# vtk DataFile"/></magic>
    <glob pattern="*.vtk"/>
  </mime-type>
  <mime-type type="model/x-vtu+xml">
    <comment>VTK unstructured grid</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.vtu"/>
  </mime-type>
  <mime-type type="model/step">
    <comment>STEP part</comment>
    <sub-class-of type="text/plain"/>
    <magic><match type="string" offset="0" value="ISO-10303-21;"/></magic>
    <glob pattern="*.step"/>
    <glob pattern="*.stp"/>
  </mime-type>
  <mime-type type="model/x-brep">
    <comment>Open CASCADE shape</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.brep"/>
  </mime-type>
</mime-info>
