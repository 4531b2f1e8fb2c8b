// @ts-check

/** The service said no, or could not be reached, in which case the status is 0. */
export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @template T
 * @param {'GET' | 'POST' | 'PUT' | 'DELETE'} method
 * @param {string} path Under /api.
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function call(method, path, body) {
  const isReading = method === 'GET' || path === 'names' || path.endsWith('/preview');
  const reply = await fetch(`/api/${path}`, {
    method,
    headers: body ? { 'Content-Type': 'application/json' } : {},
    body: body ? JSON.stringify(body) : null,
    signal: AbortSignal.timeout(method === 'GET' ? 8_000 : 120_000),
  }).catch(() => {
    throw new ApiError(`The service cannot be reached.${isReading ? '' : ' Check the board before trying again.'}`, 0);
  });
  const answer = await reply.json().catch(() => null);
  if (reply.status === 401) throw new ApiError('You are signed out. Reload the page to sign in.', reply.status);
  if (!reply.ok || (answer === null && reply.status !== 204)) {
    throw new ApiError(answer?.detail ?? answer?.title ?? `The service answered ${reply.status}.`, reply.status);
  }
  return answer;
}

/**
 * @param {string} id
 * @param {string} rest
 */
export function casePath(id, rest) {
  return `cases/${encodeURIComponent(id)}/${rest}`;
}

/** @param {unknown} failure */
export function messageOf(failure) {
  return failure instanceof Error ? failure.message : `${failure}`;
}
