executable('time-drag', 'time-drag.c', dependencies: core_dep)
