import type { Vector } from '@/api/events/types';
import { ProblemError } from '@/api/problem';
import { decodeNumbers } from '@/formats/cf';
import type { ZarrGroup } from '@/formats/zarr';

const REMEDY = 'Copy the calibration again whole, or make it again.';

/** Reads the arrays of a calibration that share a first dimension, and refuses any that is not whole. */
export class Columns {
  readonly #group: ZarrGroup;
  readonly length: number;

  private constructor(group: ZarrGroup, length: number) {
    this.#group = group;
    this.length = length;
  }

  /** As long as the named array is. */
  static async like(group: ZarrGroup, name: string): Promise<Columns> {
    return new Columns(group, (await group.array(name)).shape[0] ?? 0);
  }

  async numbers(name: string, width = 1): Promise<Float64Array> {
    const { array, data } = await this.#read(name, width);
    return decodeNumbers(array, data);
  }

  async vectors(name: string): Promise<Vector[]> {
    const parts = await this.numbers(name, 3);
    return Array.from({ length: this.length }, (_, at) => [
      parts[3 * at]!,
      parts[3 * at + 1]!,
      parts[3 * at + 2]!,
    ]);
  }

  /** Whole numbers from `lowest` up to, but not including, `end`. */
  async indices(name: string, lowest: number, end: number): Promise<Int32Array> {
    const values = await this.numbers(name);
    if (values.every((value) => Number.isInteger(value) && value >= lowest && value < end))
      return new Int32Array(values);
    throw this.damage(name, 'points outside the store');
  }

  async texts(name: string): Promise<string[]> {
    return Array.from((await this.#read(name, 1)).data as ArrayLike<unknown>, String);
  }

  async words<Word extends string>(name: string, known: readonly Word[]): Promise<Word[]> {
    const texts = await this.texts(name);
    if (texts.every((text): text is Word => known.includes(text as Word))) return texts;
    throw this.damage(name, 'holds an unknown word');
  }

  damage(name: string, fault: string): ProblemError {
    return new ProblemError('damaged', `${this.#group.label}: the array "${name}" ${fault}. ${REMEDY}`);
  }

  async #read(name: string, width: number) {
    const array = await this.#group.array(name);
    if (array.size !== this.length * width) throw this.damage(name, 'has the wrong shape');
    const onAbsent = () => {
      throw this.damage(name, 'lacks a chunk');
    };
    return { array, data: (await array.read(null, { onAbsent })).data };
  }
}
