export { ZfsDataset, ZfsDatasets, ZfsFilesystems, ZfsPools, ZfsSnapshots, ZfsVolumes } from './properties.ts';
