import { isObject, type JsonObject } from '../../base/json.js';

/** Undefined for any other text. The parser's own error is dropped, since it quotes text that may be a secret. */
export function objectIn(text: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function textAt(holder: JsonObject, key: string): string {
  const value = holder[key];
  return typeof value === 'string' ? value : '';
}
