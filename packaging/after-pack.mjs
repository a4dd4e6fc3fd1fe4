const FIRST_WITH_FILE_PROTOCOL_FUSE = 29;

/** Lets the tests package with their older Electron, which lacks one of the fuses. */
export default function afterPack({ packager }) {
  if (parseInt(packager.info.framework.version) >= FIRST_WITH_FILE_PROTOCOL_FUSE) return;
  delete packager.config.electronFuses.grantFileProtocolExtraPrivileges;
}
