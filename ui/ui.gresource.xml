<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/rework">
    <file>rw-group-row.ui</file>
    <file>rw-loads-panel.ui</file>
    <file>rw-model-panel.ui</file>
    <file>idealize/rw-idealize-page.ui</file>
    <file>mesh/rw-mesh-page.ui</file>
    <file>rw-notice.ui</file>
    <file>rw-progress.ui</file>
    <file>rw-section-bar.ui</file>
    <file>rw-stage.ui</file>
    <file>rw-tool-panel.ui</file>
    <file>rw-window.ui</file>
    <file>style.css</file>
    <file compressed="true">samples/bracket.inp</file>
  </gresource>
  <gresource prefix="/rework/icons/scalable/actions">
    <file alias="rework.svg">icons/rework.svg</file>
    <file alias="rw-convert-symbolic.svg">icons/rw-convert-symbolic.svg</file>
    <file alias="rw-crack-symbolic.svg">icons/rw-crack-symbolic.svg</file>
    <file alias="rw-cut-symbolic.svg">icons/rw-cut-symbolic.svg</file>
    <file alias="rw-deform-symbolic.svg">icons/rw-deform-symbolic.svg</file>
    <file alias="rw-drill-symbolic.svg">icons/rw-drill-symbolic.svg</file>
    <file alias="rw-simplify-symbolic.svg">icons/rw-simplify-symbolic.svg</file>
    <file alias="rw-fillet-symbolic.svg">icons/rw-fillet-symbolic.svg</file>
    <file alias="rw-chamfer-symbolic.svg">icons/rw-chamfer-symbolic.svg</file>
    <file alias="rw-rib-symbolic.svg">icons/rw-rib-symbolic.svg</file>
    <file alias="rw-boss-symbolic.svg">icons/rw-boss-symbolic.svg</file>
    <file alias="rw-plate-symbolic.svg">icons/rw-plate-symbolic.svg</file>
    <file alias="rw-merge-symbolic.svg">icons/rw-merge-symbolic.svg</file>
    <file alias="rw-fit-symbolic.svg">icons/rw-fit-symbolic.svg</file>
    <file alias="rw-incise-symbolic.svg">icons/rw-incise-symbolic.svg</file>
    <file alias="rw-mesh-symbolic.svg">icons/rw-mesh-symbolic.svg</file>
    <file alias="rw-quality-symbolic.svg">icons/rw-quality-symbolic.svg</file>
    <file alias="rw-remesh-symbolic.svg">icons/rw-remesh-symbolic.svg</file>
    <file alias="rw-section-symbolic.svg">icons/rw-section-symbolic.svg</file>
    <file alias="rw-signs-symbolic.svg">icons/rw-signs-symbolic.svg</file>
    <file alias="rw-tint-symbolic.svg">icons/rw-tint-symbolic.svg</file>
    <file alias="rw-views-symbolic.svg">icons/rw-views-symbolic.svg</file>
  </gresource>
</gresources>
