appId: org.boresight.app
copyright: The Boresight contributors
directories: { buildResources: packaging, output: dist }
icon: packaging/icon.png
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
extraMetadata: { author: { name: The Boresight contributors } }
publish: null

# Everything but Piscina is bundled into out/, and Piscina does without its optional native helper.
files:
  [
    out,
    LICENSE,
    '!out/library',
    '!node_modules/@napi-rs/**',
    '!node_modules/piscina/{benchmark,docs,scripts,src,test-jest}',
  ]
asarUnpack: [out/THIRD-PARTY-NOTICES.txt]
npmRebuild: false
afterPack: packaging/after-pack.mjs
electronLanguages: [en-US, en-GB, en, en_GB]

electronFuses:
  # The command line is this executable run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, deb]
  executableName: boresight-app
  category: Science
  maintainer: The Boresight contributors
  extraResources: [{ from: packaging/bin/boresight, to: bin/boresight }]
deb:
  fpm: [packaging/deb/boresight=/usr/bin/boresight]

mac:
  target: dmg
  category: public.app-category.education
  extraResources: [{ from: packaging/bin/boresight, to: bin/boresight }]

win:
  target: [nsis, portable]
  extraResources: [{ from: packaging/bin/boresight.cmd, to: bin/boresight.cmd }]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  artifactName: ${productName}-${version}-setup.${ext}
portable:
  artifactName: ${productName}-${version}-portable.${ext}
