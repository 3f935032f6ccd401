import type { Reply, Request } from '../../core/engine/protocol.ts'
import type { Bridge, PortDelivery, ShellEvent } from './bridge.ts'
import type { EngineListeners, Host, OpenedFile } from './host.ts'

interface Engine {
  listeners: EngineListeners
  port?: MessagePort
  /** Requests posted before the port arrived. */
  waiting: Request[]
}

/** The host inside the desktop shell, with each engine in a utility process. */
export function createElectronHost(bridge: Bridge, page: Window = window): Host {
  const engines = new Map<number, Engine>()
  let lastEngine = 0
  let shownMenus = ''
  let runCommand: (id: string) => void = () => {}
  let openFiles: (files: OpenedFile[]) => void = () => {}
  let mayClose = (): Promise<boolean> => Promise.resolve(true)

  function release(id: number): Engine | undefined {
    const engine = engines.get(id)
    engines.delete(id)
    engine?.port?.close()
    return engine
  }

  page.addEventListener('message', ({ source, data, ports: [port] }: MessageEvent<PortDelivery>) => {
    if (source !== page || !port) return
    const engine = engines.get(data.engine)
    if (!engine) return port.close()
    engine.port = port
    port.onmessage = (event: MessageEvent<Reply>) => engines.get(data.engine)?.listeners.reply(event.data)
    for (const request of engine.waiting.splice(0)) port.postMessage(request)
  })

  async function answerClose(): Promise<void> {
    let answer = false
    try {
      answer = await mayClose()
    } finally {
      await bridge.answerClose(answer)
    }
  }

  bridge.onEvent((event: ShellEvent) => {
    if (event.type === 'engineDied') release(event.id)?.listeners.died(event.reason)
    else if (event.type === 'filesOpened') openFiles(event.files)
    else if (event.type === 'menuChosen') runCommand(event.id)
    else void answerClose()
  })

  void bridge.beginPage()

  const readDropped = async (file: File): Promise<OpenedFile> =>
    (await bridge.readDropped(file)) ?? { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }

  // The context bridge cannot pass on a reactive proxy, as the window's stores may hold.
  const plain = <Data>(data: Data): Data => JSON.parse(JSON.stringify(data))

  return {
    startEngine(listeners) {
      const id = ++lastEngine
      const engine: Engine = { listeners, waiting: [] }
      engines.set(id, engine)
      bridge.startEngine(id).catch((error: Error) => release(id)?.listeners.died(error.message))
      return {
        post(request) {
          if (engine.port) engine.port.postMessage(request)
          else engine.waiting.push(structuredClone(request))
        },
        stop: () => void (release(id) && bridge.stopEngine(id)),
      }
    },

    chooseFiles: (filters) => bridge.chooseFiles(plain(filters)),
    readDropped: (files) => Promise.all(files.map(readDropped)),
    chooseTarget: (suggestedName, filters) => bridge.chooseTarget(suggestedName, plain(filters)),
    write: (target, bytes) => bridge.write(plain(target), bytes),
    recentFiles: () => bridge.recentFiles(),
    addRecent: async ({ handle }) => (handle === undefined ? undefined : bridge.addRecent(handle)),
    openRecent: (target) => bridge.openRecent(plain(target)),
    keepRecovery: (recovery) => bridge.keepRecovery(recovery),
    takeRecovery: () => bridge.takeRecovery(),
    setDocument: (name, unsaved) => void bridge.setDocument(name, unsaved),

    onFilesOpened(listener) {
      openFiles = listener
      void bridge.acceptFiles()
    },

    setMenus(menus, run) {
      runCommand = run
      // Replacing a native menu closes it under the user's pointer, so it is done only for a change.
      const text = JSON.stringify(menus)
      if (text !== shownMenus) void bridge.setMenus(JSON.parse((shownMenus = text)))
    },

    onCloseRequested(listener) {
      mayClose = listener
    },
  }
}
