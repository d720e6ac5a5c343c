/**
 * Shell text after which `$_fig_relay` copies stdin to stdout, passing on each piece as it comes.
 *
 * That is dd as a rule: BusyBox's cat uses sendfile, which locks a pipe against its reader while it waits for input.
 * But before version 0.6 the dd of uutils holds back whatever follows the last line feed, and its cat does not.
 */
export const CHOOSE_RELAY = [
  'case $(dd --version </dev/null 2>/dev/null) in',
  `*'dd 0.'[0-5].* | *'uutils coreutils) 0.'[0-5].*) _fig_relay=cat ;;`,
  `*) _fig_relay='dd bs=65536' ;;`,
  'esac',
].join(' ');

export const RELAY = '$_fig_relay 2>/dev/null';
