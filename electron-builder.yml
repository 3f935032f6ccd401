appId: org.osculant.workbench
productName: Osculant
directories:
  output: release
  buildResources: resources
icon: resources/icon.png
# Every dependency is bundled into out/.
files:
  - out/**
  - resources/icon.png
  - LICENSE
  - '!node_modules/**'
# The engine and its threads load ES modules by path, which needs no support from Electron while they are plain files.
asar: false
npmRebuild: false
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: osculant
    name: Osculant project
    description: Osculant project
    mimeType: application/x-osculant
    role: Editor
linux:
  target: [AppImage, tar.gz]
  category: Graphics;Engineering
  synopsis: A curve and surface workbench
appImage:
  # The default is --no-sandbox.
  executableArgs: []
mac:
  target: dmg
  category: public.app-category.graphics-design
win:
  target: nsis
nsis:
  # File associations need an installation for all users.
  perMachine: true
  oneClick: false
  allowToChangeInstallationDirectory: true
