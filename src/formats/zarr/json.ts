// JSON as Python reads and writes it: bare NaN and Infinity, integers of any size, and 2.0 apart from 2.
import { damaged, messageOf, tooLarge } from './faults';
import { LIMITS } from './limits';

export type JsonObject = Readonly<Record<string, unknown>>;

const MAY_BE_SPECIAL = /NaN|Infinity|\d{16}|\.0\b/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/g;
/** Stands before a special token while it passes through `JSON.parse` as a string. */
const MARK = `token-${Math.random().toString(36).slice(2)}:`;

/** For each parsed list or object, the keys whose whole numbers were written as floats. */
const floatKeys = new WeakMap<object, Set<string>>();

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

function checkSize(text: string): void {
  let [depth, items] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (letter === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    } else if (letter === ']' || letter === '}') depth--;
    else if (letter === ',') items++;
    else if (letter === '[' || letter === '{') {
      items++;
      if (++depth > LIMITS.jsonDepth) throw tooLarge(`it is nested more than ${LIMITS.jsonDepth} deep`);
    }
  }
  if (items > LIMITS.metadataItems) throw tooLarge(`it has more than ${LIMITS.metadataItems} items`);
}

function markSpecial(token: string): string {
  if (token.startsWith('"')) return token;
  const isBig = token.length > 15 && /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return isBig || /[Ny]$|\.0$/.test(token) ? `"${MARK}${token}"` : token;
}

function revive(this: object, key: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
  const token = value.slice(MARK.length);
  if (/^-?\d+$/.test(token)) return BigInt(token);
  floatKeys.set(this, (floatKeys.get(this) ?? new Set<string>()).add(key));
  return Number(token);
}

/** Integers beyond 2^53 become bigints. */
export function parseJson(text: string): unknown {
  checkSize(text);
  try {
    return MAY_BE_SPECIAL.test(text)
      ? JSON.parse(text.replace(TOKEN, markSpecial), revive)
      : JSON.parse(text);
  } catch (error) {
    throw damaged(`it is not valid JSON (${messageOf(error).replaceAll(MARK, '').slice(0, 100)})`);
  }
}

function numberText(value: number, asFloat: boolean): string {
  if (Object.is(value, -0)) return '-0.0';
  if (!Number.isInteger(value)) return String(value);
  if (!Number.isSafeInteger(value)) return value.toExponential();
  return asFloat ? `${value}.0` : String(value);
}

/** Pure ASCII, which zarr-python 2 needs. */
function stringText(text: string): string {
  const escape = (letter: string) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\u007f-\uffff]/g, escape);
}

function write(value: unknown, step: string, margin: string, asFloat = false): string {
  if (typeof value === 'number') return numberText(value, asFloat);
  if (typeof value === 'string') return stringText(value);
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (value instanceof Date) return stringText(value.toISOString());
  if (typeof value !== 'object' || value === null) return 'null';
  const floats = floatKeys.get(value);
  const item = (entry: unknown, key: string) => write(entry, step, margin + step, floats?.has(key));
  const isSequence = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = isSequence
    ? Array.from(value as ArrayLike<unknown>, (entry, at) => item(entry, String(at)))
    : Object.entries(value)
        .filter(([, entry]) => entry !== undefined)
        .map(([key, entry]) => `${stringText(key)}:${step && ' '}${item(entry, key)}`);
  const body = items.length === 0 ? '' : `${margin}${step}${items.join(`,${margin}${step}`)}${margin}`;
  return isSequence ? `[${body}]` : `{${body}}`;
}

/** Typed arrays become lists. */
export function stringifyJson(value: unknown, indent = 0): string {
  return write(value, ' '.repeat(indent), indent > 0 ? '\n' : '');
}

/** A copy with some entries replaced, and those that the patch sets to `undefined` removed. */
export function patchObject(base: JsonObject, patch: JsonObject): JsonObject {
  const entries = Object.entries({ ...base, ...patch }).filter(([, value]) => value !== undefined);
  const patched = Object.fromEntries(entries);
  const kept = [...(floatKeys.get(base) ?? [])].filter((key) => !Object.hasOwn(patch, key));
  floatKeys.set(patched, new Set([...kept, ...(floatKeys.get(patch) ?? [])]));
  return patched;
}

/** The start of a value, to quote in a message. */
export function quote(value: unknown): string {
  const text = typeof value === 'string' ? JSON.stringify(value) : stringifyJson(value);
  return text.length > 80 ? `${text.slice(0, 80)}...` : text;
}
