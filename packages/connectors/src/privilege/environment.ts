// What `sudo -H -E` would not keep either: the account's own variables, and those that make programs load code.
const NOT_KEPT = `HOME USER LOGNAME PATH SUDO_* LD_* _RLD* IFS CDPATH ENV BASH_ENV BASHOPTS SHELLOPTS GLOBIGNORE PS4
FPATH NULLCMD READNULLCMD ZDOTDIR TMPPREFIX LOCALDOMAIN RES_OPTIONS HOSTALIASES NLSPATH PATH_LOCALE TERMINFO*
TERMPATH TERMCAP JAVA_TOOL_OPTIONS PERLIO_DEBUG PERLLIB PERL5* PYTHONHOME PYTHONPATH PYTHONINSPECT PYTHONUSERBASE
RUBYLIB RUBYOPT`.split(/\s+/);

const SCRIPT = [
  '_fig_names=',
  `for _fig_n in $(env | LC_ALL=C sed -n 's/^\\([A-Za-z_][A-Za-z0-9_]*\\)=.*/\\1/p')`,
  `do case $_fig_n in ${NOT_KEPT.join('|')}) continue ;; esac`,
  // A line within a value can look like a variable, and must not reach the process list.
  'eval "[ \\"\\${$_fig_n+set}\\" ]" && _fig_names=$_fig_names${_fig_names:+,}$_fig_n',
  'done',
  'exec sudo --preserve-env="$_fig_names" "$@"',
].join('; ');

/** Stands for `sudo -E` under sudo-rs, which ignores that flag but keeps the variables that it is given by name. */
export const SUDO_NAMING_VARIABLES = ['sh', '-c', SCRIPT, 'sh'];

export const ENVIRONMENT_NOT_KEPT =
  'preserveSudoEnv has no effect: this sudo ignores -E, and would not keep the variables by name. ' +
  'List them in env_keep in sudoers, or pass them with env.';

/** Whether a line that sudo has printed says that it ignores `-E`. */
export function dropsEnvironment(notice: string): boolean {
  return /^(sudo|sudo-rs|warning): .*('-E'|--preserve-env\b)/.test(notice);
}
