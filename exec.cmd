@rem npm scripts use the shell's exec so that signals reach Node. Windows has none, and finds this instead.
@%*
