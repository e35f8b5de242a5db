// node run.mjs WORK SCRIPT: runs a Python script in WORK/pyodide, with WORK mounted at /work.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [work, script] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(work, "pyodide", "pyodide.mjs")));

try {
  // Left to itself, Pyodide reads its folder from a stack trace, which fails if the path has parentheses.
  const indexURL = join(work, "pyodide");
  const pyodide = await loadPyodide({ indexURL, env: JSON.parse(readFileSync(join(work, "env.json"), "utf8")) });
  pyodide.mountNodeFS("/work", work);
  pyodide.runPython(readFileSync(script, "utf8"));
} catch (error) {
  console.error(error.message); // Node would print a megabyte of minified source with it.
  process.exit(1);
}
