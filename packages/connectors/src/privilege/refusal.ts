import { PrivilegeError } from '@fig-deploy/core';
import { type Escalation, SUDO_PROMPT } from './command.ts';

const PAM_PROMPT = /(^|[\r\n])Password: ?$/;

const PROMPTS: Record<Escalation['method'], RegExp> = {
  sudo: new RegExp(SUDO_PROMPT),
  doas: /doas \(.*\) password: ?$/,
  su: PAM_PROMPT,
};

/** The step whose password prompt the text ends with. `due` are the steps that may ask, and have not yet. */
export function promptingStep(
  text: string,
  steps: readonly Escalation[],
  due: readonly Escalation[],
): Escalation | undefined {
  // su asks root for nothing, so after sudo or doas to root a prompt can only be a login script's.
  const afterRoot = (index: number): boolean => index > 0 && (steps[index - 1]?.user ?? 'root') === 'root';
  // FreeBSD's doas leaves the wording to PAM, as su does.
  const asks = (step: Escalation): boolean =>
    PROMPTS[step.method].test(text) || (step.method === 'doas' && due.includes(step) && PAM_PROMPT.test(text));
  return steps.find((step, index) => !afterRoot(index) && asks(step));
}

/** The lines in which sudo or its like says that it goes on without something that it was asked for. */
export function ignoredOptions(text: string): string[] {
  return text.match(/^(sudo|sudo-rs|su|doas|warning): [^\r\n]*\bignor(ed|ing)\b[^\r\n]*/gm) ?? [];
}

export function wantsPassword(text: string, { method }: Escalation): boolean {
  if (method === 'sudo') return /sudo.*(a password is required|authentication is required)/i.test(text);
  return method === 'doas' && /doas: Auth\w+ required/.test(text);
}

export function wantsTerminal(text: string): boolean {
  return /must have a tty/.test(text);
}

export function saysWrongPassword(text: string): boolean {
  return /incorrect password|authentication fail|sorry, try again|su: sorry/i.test(text);
}

export function refusal(text: string, steps: readonly Escalation[]): PrivilegeError {
  const missing = steps.find(({ method }) => new RegExp(`\\b${method}: (command )?not found`).test(text));
  if (missing) {
    return new PrivilegeError(
      `${missing.method} is not installed on the host. Install it, or connect as a user who does not need it.`,
    );
  }
  const route = steps.map(({ method, user = 'root' }) => `${method} to ${user}`).join(', then ');
  const advice = /account is currently not available/i.test(text) ? " Set suShell: '/bin/sh'." : '';
  return new PrivilegeError(`Could not ${route}: ${text.trim() || 'it ended without a message.'}${advice}`);
}
