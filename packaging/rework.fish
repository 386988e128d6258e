# The program itself knows its commands and flags.
complete --command rework \
    --arguments '(rework --complete (commandline -opc)[2..] (commandline -ct) 2>/dev/null)'
