/** The distinct values of one coordinate, in rising order. Of values that are within a tolerance, the first given stands. */
export class Levels {
  readonly values: number[] = [];

  constructor(given: Iterable<number>, tolerance: number) {
    for (const value of new Set(given)) {
      if (this.values.length > 0 && Math.abs(this.values[this.nearest(value)] - value) <= tolerance) continue;
      this.values.splice(this.countBelow(value), 0, value);
    }
  }

  nearest(value: number): number {
    const above = Math.min(this.countBelow(value), this.values.length - 1);
    return above > 0 && value - this.values[above - 1] < this.values[above] - value ? above - 1 : above;
  }

  /** Span k runs from level k to the next. */
  middle(span: number): number {
    return (this.values[span] + this.values[span + 1]) / 2;
  }

  spansCenteredIn(low: number, high: number): number[] {
    const spans: number[] = [];
    const slack = 1e-9 * (high - low);
    for (let span = Math.max(0, this.countBelow(low) - 1); this.middle(span) <= high + slack; span++) {
      if (this.middle(span) >= low - slack) spans.push(span);
    }
    return spans;
  }

  private countBelow(value: number): number {
    let [low, high] = [0, this.values.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.values[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
