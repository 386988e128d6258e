data_dir = get_option('datadir')

install_data('app.rework.Rework.desktop', install_dir: data_dir / 'applications')
install_data('app.rework.Rework.metainfo.xml', install_dir: data_dir / 'metainfo')
install_data('app.rework.Rework.xml', install_dir: data_dir / 'mime/packages')
install_data('../assets/icons/rework.svg', install_dir: data_dir / 'icons/hicolor/scalable/apps')

install_data('rework.bash', rename: 'rework', install_dir: data_dir / 'bash-completion/completions')
install_data('_rework', install_dir: data_dir / 'zsh/site-functions')
install_data('rework.fish', install_dir: data_dir / 'fish/vendor_completions.d')

manual = custom_target(output: 'rework.1',
  command: [rework, '--manual'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

doc_dir = data_dir / 'doc/rework'
install_data('../README.md', '../LICENSE', install_dir: doc_dir)
install_subdir('../docs', install_dir: doc_dir)
install_data('../assets/samples/bracket.inp', '../library/example.c',
  install_dir: doc_dir / 'examples',
)

# Without a DESTDIR only: a package leaves this to the system's triggers.
import('gnome').post_install(update_mime_database: true, update_desktop_database: true)
