export { chooseOutput, choosePaths, saveFile } from './choose';
export { baseName, besideDataset, folderOf } from './names';
