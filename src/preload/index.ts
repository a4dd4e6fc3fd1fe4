import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, DesktopCommand, ServiceMessage } from '@/api/bridge';
import { CHANNELS } from '@/api/bridge-channels';

const bridge: Bridge = {
  send: (message) => ipcRenderer.send(CHANNELS.session, message),
  onMessage(listener) {
    ipcRenderer.on(CHANNELS.session, (_event, message: ServiceMessage) => listener(message));
  },
  onCommand(listener) {
    ipcRenderer.on(CHANNELS.command, (_event, command: DesktopCommand) => listener(command));
    ipcRenderer.send(CHANNELS.command);
  },
  pathOf: (file) => webUtils.getPathForFile(file),
  choosePaths: (choice) => ipcRenderer.invoke(CHANNELS.choose, choice),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.save, file),
};

contextBridge.exposeInMainWorld('boresight', bridge);
