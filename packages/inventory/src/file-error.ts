import { UsageError } from '@fig-deploy/core';

/** A file, and a line of it where one is known. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export type Warn = (message: string) => void;

/** A mistake in an inventory or a data file. */
export class FileError extends UsageError {
  readonly place: Place;

  constructor(place: Place, problem: string) {
    super(at(place, problem));
    this.place = place;
  }
}

export function at({ file, line }: Place, problem: string): string {
  return `${file}${line ? `:${line}` : ''}: ${problem}`;
}
