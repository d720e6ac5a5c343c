import { sh } from '@fig-deploy/core';

/** Homebrew is on PATH only in login shells. */
export const BREW_PATH = sh`PATH=$PATH:/opt/homebrew/bin:/usr/local/bin:/home/linuxbrew/.linuxbrew/bin;`;
