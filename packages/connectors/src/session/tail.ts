/** Keeps the last bytes of a stream. */
export class Tail {
  readonly #limit: number;
  #chunks: Buffer[] = [];
  #kept = 0;
  #seen = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get truncated(): boolean {
    return this.#seen > this.#limit;
  }

  push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#seen += chunk.length;
    this.#kept += chunk.length;
    if (this.#kept <= 2 * this.#limit) return;
    this.#chunks = [this.bytes()];
    this.#kept = this.#limit;
  }

  bytes(): Buffer {
    const all = Buffer.concat(this.#chunks);
    return all.length > this.#limit ? Buffer.from(all.subarray(all.length - this.#limit)) : all;
  }
}
