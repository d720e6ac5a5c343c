import { arg } from '@fig-deploy/core';
import { zfsName } from '@fig-deploy/facts';
import { toBytes } from './values.ts';

export const liveName = zfsName.check((name) => !name.includes('@'), 'must not name a snapshot');

export const volumeSize = arg
  .union(arg.integer(), arg.string())
  .transform(String)
  .check((size) => toBytes(size) > 0, "must be a size, such as '10G'");

const value = arg.union(
  arg.string(),
  arg.number().transform(String),
  arg.boolean().transform((on): string => (on ? 'on' : 'off')),
);

/** The arguments that datasets of every type take. */
export const DATASET = {
  /** Whether it should exist. Destroying it deletes its data. */
  present: arg.boolean().default(true),
  /** Create missing parents; snapshot the descendants too; or, when destroying, destroy the descendants too. */
  recursive: arg.boolean().default(false),
  /** Properties that it should have, such as `{ compression: 'lz4', atime: false }`. Others are left as they are. */
  properties: arg
    .record(value)
    .check((all) => Object.keys(all).every((name) => /^[a-z][\w.:@-]*$/.test(name)), 'must have property names as keys')
    .default({}),
};

/** A dataset may be mounted anywhere. */
export const ZFS_TOUCHES = ['zfs', 'mounts', '/'];
