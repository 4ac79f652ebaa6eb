/** Runs once around the test suite. */
export async function teardown(): Promise<void> {}
