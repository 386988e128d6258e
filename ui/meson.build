ui_sources = files(
  'rw-autosave.c',
  'rw-document.c',
  'rw-figures.c',
  'rw-group-row.c',
  'rw-history-panel.c',
  'rw-job-queue.c',
  'rw-keys.c',
  'rw-legend.c',
  'rw-live-shape.c',
  'rw-loads-panel.c',
  'rw-model-panel.c',
  'rw-modes.c',
  'rw-notice.c',
  'rw-param-row.c',
  'rw-png.c',
  'rw-pointer.c',
  'rw-progress.c',
  'rw-report-export.c',
  'rw-report-panel.c',
  'rw-review-panel.c',
  'rw-second-part.c',
  'rw-section-bar.c',
  'rw-setup-forms.c',
  'rw-shortcuts.c',
  'rw-stage.c',
  'rw-style.c',
  'rw-step-form.c',
  'rw-survey.c',
  'rw-text.c',
  'rw-tool-panel.c',
  'rw-tool.c',
  'rw-triad.c',
  'rw-ui.c',
  'rw-view.c',
  'rw-viewport.c',
  'rw-widgets.c',
  'rw-window-actions.c',
  'rw-window-dialogs.c',
  'rw-window-files.c',
  'rw-window-keys.c',
  'rw-window-loads.c',
  'rw-window-modes.c',
  'rw-window-recent.c',
  'rw-window-project.c',
  'rw-window.c',
)

# Each folder adds to ui_sources.
subdir('details')
subdir('edges')
subdir('groups')
subdir('idealize')
subdir('measure')
subdir('mesh')
subdir('results')

ui_resources = import('gnome').compile_resources('rw-resources', 'ui.gresource.xml',
  c_name: 'rw_ui',
  source_dir: ['.', '../assets'],
  # The linker would drop a resource that no code names from a static library.
  extra_args: '--manual-register',
)

ui_deps = [render_dep, dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')]
ui_library = static_library('rework-ui', ui_sources, ui_resources,
  dependencies: ui_deps,
)
ui_dep = declare_dependency(link_with: ui_library, dependencies: ui_deps)
