import { readFileSync, writeFileSync } from 'node:fs';
import type { Case } from './case.ts';

export type Recording = [template: string, output: string | null];

const fileOf = (suite: string): URL => new URL(`../recorded/${suite}.jsonl`, import.meta.url);

export function readRecordings(suite: string): Recording[] {
  return readFileSync(fileOf(suite), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function pairUp(cases: Case[], outputs: (string | null)[]): Recording[] {
  return cases.map(({ template }, index) => [template, outputs[index] ?? null]);
}

export function writeRecordings(suite: string, recordings: Recording[]): void {
  writeFileSync(fileOf(suite), recordings.map((recording) => `${JSON.stringify(recording)}\n`).join(''));
}
