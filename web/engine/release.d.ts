// Where this release's files are. The build writes the module that this describes.

/** The folder of our own files. */
export const app: string;
/** The folder of Pyodide and the other libraries. */
export const library: string;
/** The bcap_core wheel. */
export const wheel: string;
/** The micropip wheel. */
export const micropip: string;
/** Pyodide's lock file, without the packages that we do not serve. */
export const lockFile: import("pyodide").Lockfile;
/** The size in bytes of each file that Python starts from, by its address. */
export const sizes: Map<string, number>;
