import { transform } from 'sucrase';

/** TypeScript as JavaScript, line for line. */
export function stripTypes(source: string, file: string): string {
  try {
    return transform(source, { transforms: ['typescript'], disableESTransforms: true }).code;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw Object.assign(new SyntaxError(message.replace(/ \(\d+:\d+\)$/, '')), {
      location: { file, line: loc?.line ?? 0 },
    });
  }
}
