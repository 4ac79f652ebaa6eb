/** `examples/http.rizz` on Node's `http`: the same checks and file calls for each request. */
import { createReadStream, readFileSync, realpathSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { pipeline } from "node:stream";

const PIECE_SIZE = 65_536;
const TYPES = { ".html": "text/html; charset=utf-8", ".txt": "text/plain; charset=utf-8" };

const [port, folder] = process.argv.slice(2);
const root = `${realpathSync.native(folder)}/`;

/** The path and size of the file, or the status that refuses it. */
function locate(target) {
  try {
    const name = decodeURIComponent(target.split("?")[0]);
    if (name.split("/").includes("..")) return { status: 403 };
    const path = realpathSync.native(root + (name.endsWith("/") ? `${name}index.html` : name));
    if (!path.startsWith(root)) return { status: 403 };
    const info = statSync(path);
    return info.isFile() ? { status: 200, path, size: info.size } : { status: 404 };
  } catch {
    return { status: 404 };
  }
}

const server = createServer((request, response) => {
  const { status, path, size } = locate(request.url);
  if (path === undefined) {
    response.writeHead(status).end();
    return;
  }
  const type = TYPES[extname(path)] ?? "application/octet-stream";
  response.writeHead(status, { "Content-Type": type, "Content-Length": size });
  if (size <= PIECE_SIZE) response.end(readFileSync(path));
  else pipeline(createReadStream(path), response, () => undefined);
});
server.listen(Number(port), "127.0.0.1", () => {
  console.log(`listening on port ${server.address().port}`);
});
