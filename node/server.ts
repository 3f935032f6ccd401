import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { basename, join } from 'node:path'
import sirv from 'sirv'
import { fileRefusal } from './file-errors.ts'
import { enginePolicy, securityHeaders } from './security-headers.ts'

export interface WorkbenchServer {
  /** Opens the workbench, with the named files. */
  url: string
  close(): Promise<void>
}

const LOOPBACK = '127.0.0.1'
/** A browser keeps recent files and unsaved work by origin, so the port should be the same from one run to the next. */
const USUAL_PORTS = [24680, 24681, 24682, 24683]
const ANY_PORT = 0

function answer(response: ServerResponse, status: number, body: string | Uint8Array, type = 'text/plain'): void {
  response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store' }).end(body)
}

/** /files/TOKEN lists the names, and /files/TOKEN/INDEX gives the bytes. */
async function serveNamedFile(path: string, token: string, files: string[], response: ServerResponse): Promise<void> {
  const [, given, index] = /^\/files\/([0-9a-f]{32})(?:\/(\d+))?$/.exec(path) ?? []
  if (!given || !timingSafeEqual(Buffer.from(given), Buffer.from(token))) return answer(response, 404, 'Not found.')
  if (!index) return answer(response, 200, JSON.stringify(files.map((file) => basename(file))), 'application/json')
  const file = files[Number(index)]
  if (!file) return answer(response, 404, 'Not found.')
  try {
    answer(response, 200, await readFile(file), 'application/octet-stream')
  } catch (error) {
    answer(response, 410, fileRefusal('read', basename(file), error).message)
  }
}

async function listenOnFirstFree(server: Server, ports: number[]): Promise<number> {
  try {
    await once(server.listen(ports[0], LOOPBACK), 'listening')
    return (server.address() as AddressInfo).port
  } catch (error) {
    if (ports.length === 1) throw error
    return listenOnFirstFree(server, ports.slice(1))
  }
}

/** Serves the built window from `root` with the modules beside it, and `files` to whoever has the returned URL, on loopback only. */
export async function serveWorkbench(
  root: string,
  files: string[],
  ports = [...USUAL_PORTS, ANY_PORT],
): Promise<WorkbenchServer> {
  const token = randomBytes(16).toString('hex')
  const serve = (folder: string): ReturnType<typeof sirv> =>
    sirv(folder, { etag: true, setHeaders: (response) => response.setHeader('Cache-Control', 'no-cache') })
  const serveBuilt = serve(root)
  const modules = join(root, '../modules')
  const serveModule = existsSync(modules) ? serve(modules) : undefined
  const server = createServer((request, response) => {
    const { url = '/' } = request
    for (const [name, value] of Object.entries(securityHeaders)) response.setHeader(name, value)
    if (/^\/assets\/engine-worker-[\w-]+\.js$/.test(url)) response.setHeader('Content-Security-Policy', enginePolicy)
    const missing = (): void => answer(response, 404, 'Not found.')
    // Another site can point its own name at loopback, but cannot change the Host that the browser then sends.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) answer(response, 403, 'Wrong host.')
    else if (request.method !== 'GET' && request.method !== 'HEAD') answer(response, 405, 'Only GET is served.')
    else if (url.startsWith('/files/')) void serveNamedFile(url, token, files, response)
    else if (!url.startsWith('/modules/') || !serveModule) serveBuilt(request, response, missing)
    else serveModule(Object.assign(request, { url: url.slice('/modules'.length) }), response, missing)
  })
  const port = await listenOnFirstFree(server, ports)
  return {
    url: `http://${LOOPBACK}:${port}/${files.length > 0 ? `?files=${token}` : ''}`,
    async close() {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
