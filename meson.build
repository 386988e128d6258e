project('rework', 'c', 'cpp',
  version: '0.1.0',
  license: 'AGPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'cpp_std=c++17', 'warning_level=2', 'werror=true',
                    'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')

# No fused multiply-add contraction: results are the same on every processor.
add_project_arguments('-D_GNU_SOURCE', '-fno-math-errno', '-ffp-contract=off',
                      '-DRW_VERSION="@0@"'.format(meson.project_version()),
                      language: ['c', 'cpp'])

subdir('core')
subdir('shaders')
subdir('render')
subdir('ui')
subdir('app')

# Linked whole, so that a function defined in two files is an error, not the first one found.
rework = executable('rework', app_sources,
  link_whole: [core_library, render_library, ui_library],
  dependencies: ui_dep,
  install: true,
)
alias_target('programs', rework, tetgen_helper, med_helper, cad_helper)

subdir('library')
subdir('packaging')
alias_target('installed', public_library, manual)

subdir('tests')
