export { type CronFlavour, type CrontabEffect, CrontabText, defineListCrontab, ownerOption } from './crontab.ts';
export { type CronJob, jobNameIn, parseJobs } from './jobs.ts';
