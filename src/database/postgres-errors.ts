function sqlState(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

export const isDuplicate = (error: unknown): boolean => sqlState(error) === '23505';

export const isStillReferenced = (error: unknown): boolean => sqlState(error) === '23503';

/** A deadlock or a serialization failure: the same transaction may well succeed if tried again. */
export const isTransient = (error: unknown): boolean =>
  sqlState(error) === '40P01' || sqlState(error) === '40001';
