/** Arrays that all threads see, cut from chunks that stay below the 2 GiB that Electron allows one buffer. */

const SMALLEST_CHUNK = 2 ** 20;
const LARGEST_CHUNK = 2 ** 28;

export type StoredArray = Float32Array | Float64Array;

export class SharedStore {
  private readonly chunks: SharedArrayBuffer[] = [];
  private current = 0;
  private used = 0;
  /** Handed out since the last `reuse`. */
  bytes = 0;

  /** The contents are arbitrary. */
  doubles(count: number): Float64Array {
    const offset = this.take(8 * count);
    return new Float64Array(this.chunks[this.current], offset, count);
  }

  /** As `doubles`, or of f32 where that is precise enough. */
  numbers(count: number, single: boolean): StoredArray {
    if (!single) return this.doubles(count);
    const offset = this.take(4 * count);
    return new Float32Array(this.chunks[this.current], offset, count);
  }

  /** Hands the same memory out again. Other threads free shared memory late, so this is what keeps it from piling up. */
  reuse(): void {
    this.current = this.used = this.bytes = 0;
  }

  private take(wanted: number): number {
    const bytes = 16 * Math.ceil(wanted / 16);
    while (this.current < this.chunks.length && this.used + bytes > this.chunks[this.current].byteLength) {
      this.current++;
      this.used = 0;
    }
    if (this.current === this.chunks.length) {
      this.chunks.push(new SharedArrayBuffer(Math.max(bytes, Math.min(LARGEST_CHUNK, SMALLEST_CHUNK * 4 ** this.current))));
    }
    this.bytes += bytes;
    this.used += bytes;
    return this.used - bytes;
  }
}
