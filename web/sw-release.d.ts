/** What the build puts at the top of sw.js: the release's folders, and each file's hash. */
declare const RELEASE: { app: string; library: string; files: Record<string, string> };
