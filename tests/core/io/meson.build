subdir('inp')
