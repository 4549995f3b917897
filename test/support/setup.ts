import fc from 'fast-check';

fc.configureGlobal({ seed: 20140404 });

// No test may reach Pwned Passwords, or anything else beyond this machine.
const realFetch = globalThis.fetch;
globalThis.fetch = (url, options) => {
  if (new URL(String(url)).hostname !== '127.0.0.1') throw new Error(`A test fetched ${url}`);
  return realFetch(url, options);
};
