import { readFileSync } from 'node:fs';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Starts with the files that need no image, and ends with those that need the largest, so that images build meanwhile. */
export class ImagesLast extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const ranked = (await super.sort(files)).map((file) => ({ file, rank: rankOf(file) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ file }) => file);
  }
}

function rankOf({ moduleId }: TestSpecification): number {
  const source = readFileSync(moduleId, 'utf8');
  if (/image: 'tools'|startDockerHost/.test(source)) return 2;
  return source.includes('hasDocker()') ? 1 : 0;
}
