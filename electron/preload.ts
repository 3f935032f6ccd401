import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge, PortDelivery } from '../renderer/host/bridge.ts'
import { CALL_CHANNEL, EVENT_CHANNEL, PORT_CHANNEL, type Answer, type Calls } from './channels.ts'

function relay<Name extends keyof Calls>(name: Name): Calls[Name] {
  const call = async (...values: unknown[]): Promise<unknown> => {
    const answer: Answer = await ipcRenderer.invoke(CALL_CHANNEL, name, ...values)
    if ('error' in answer) throw new Error(answer.error)
    return answer.value
  }
  return call as Calls[Name]
}

const bridge: Bridge = {
  beginPage: relay('beginPage'),
  startEngine: relay('startEngine'),
  stopEngine: relay('stopEngine'),
  chooseFiles: relay('chooseFiles'),
  acceptFiles: relay('acceptFiles'),
  chooseTarget: relay('chooseTarget'),
  write: relay('write'),
  recentFiles: relay('recentFiles'),
  addRecent: relay('addRecent'),
  openRecent: relay('openRecent'),
  setMenus: relay('setMenus'),
  setDocument: relay('setDocument'),
  answerClose: relay('answerClose'),
  keepRecovery: relay('keepRecovery'),
  takeRecovery: relay('takeRecovery'),
  // The page hands over a File, which only a real drop can tie to a path. It cannot name a path itself.
  async readDropped(file) {
    const path = webUtils.getPathForFile(file)
    return path ? relay('readDropped')(path) : undefined
  },
  // The IPC event is withheld: it would give the page `ipcRenderer`.
  onEvent: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_, event) => listener(event)),
}

ipcRenderer.on(PORT_CHANNEL, ({ ports }, delivery: PortDelivery) => window.postMessage(delivery, '*', ports))
contextBridge.exposeInMainWorld('osculant', bridge)
