/** What `work` throws. It fails the test if that is nothing. */
export function thrown(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("expected an error, and there was none");
}

/** What `promise` rejects with. It fails the test if it resolves. */
export const rejection = (promise: Promise<unknown>) =>
  promise.then(
    () => Promise.reject(new Error("expected a rejection, and there was none")),
    (error) => error,
  );

/** The terms that a stream gives, and the error that then ends it, if any. */
export async function drained(stream: AsyncIterable<unknown>) {
  const terms = [];
  try {
    for await (const term of stream) terms.push(term);
    return { terms };
  } catch (error) {
    return { terms, error };
  }
}
