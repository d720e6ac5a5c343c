import { UsageError } from '@fig-deploy/core';

export function refuseMissingFile(name: string): void {
  if (!name.startsWith('@') && /\/|\.(m?[jt]s|ya?ml|json|ini|txt)$/.test(name)) {
    throw new UsageError(`There is no inventory file ${name}.`);
  }
}
