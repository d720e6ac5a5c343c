import { partsOf } from '../tool-output.ts';
import type { Facts, Readings } from './readings.ts';

export const DMI = '/sys/devices/virtual/dmi/id/';
const DMI_FILES = `bios_date bios_vendor bios_version board_asset_tag board_name board_serial board_vendor board_version
  chassis_asset_tag chassis_serial chassis_vendor chassis_version product_name product_serial product_uuid product_version`;
// The common kinds in SMBIOS's list.
const CHASSIS = new Map(
  Object.entries({
    1: 'Other',
    2: 'Unknown',
    3: 'Desktop',
    7: 'Tower',
    9: 'Laptop',
    10: 'Notebook',
    17: 'Main Server Chassis',
    23: 'Rack Mount Chassis',
    28: 'Blade',
  }),
);
const DESCRIBES_PROCESSOR = ['model name', 'Processor', 'vendor_id', 'cpu', 'Vendor', 'processor'];

export function hardwareFacts(readings: Readings): Facts {
  const uptime = readings.text('/proc/uptime');
  return {
    ...(readings.has('/proc/meminfo') && memoryFacts(readings.lines('/proc/meminfo'))),
    ...(readings.has('/proc/cpuinfo') && processorFacts(readings)),
    ...((readings.has(`${DMI}product_name`) || !readings.has('has-dmidecode')) && firmwareFacts(readings)),
    ...(uptime && { uptime_seconds: Number(partsOf(uptime, /^(\d+)/, '/proc/uptime')[0]) }),
  };
}

function memoryFacts(lines: readonly string[]): Facts {
  const megabytes = (name: string): number => {
    const line = lines.find((each) => each.startsWith(`${name}:`));
    return Math.floor(Number(partsOf(line, /:\s+(\d+) kB$/, '/proc/meminfo')[0]) / 1024);
  };
  const [total, free, swap, swapFree] = [
    megabytes('MemTotal'),
    megabytes('MemFree'),
    megabytes('SwapTotal'),
    megabytes('SwapFree'),
  ];
  const uncached = free + megabytes('Cached') + megabytes('Buffers');
  return {
    memtotal_mb: total,
    memfree_mb: free,
    swaptotal_mb: swap,
    swapfree_mb: swapFree,
    memory_mb: {
      real: { total, used: total - free, free },
      nocache: { free: uncached, used: total - uncached },
      swap: {
        total: swap,
        free: swapFree,
        used: swap - swapFree,
        cached: lines.some((line) => line.startsWith('SwapCached')) ? megabytes('SwapCached') : null,
      },
    },
  };
}

function processorFacts(readings: Readings): Facts {
  const machine = readings.text('uname-m') ?? '';
  // Ansible counts differently on the others.
  if (!/^(x86_64|i[3-6]86|armv|aarch|ppc)/.test(machine)) return {};
  const fields = readings.lines('/proc/cpuinfo').map((line) => line.split(/\s*:\s*(.*)/, 2).map((part) => part.trim()));
  const values = (...names: string[]): string[] =>
    fields.flatMap(([name = '', value = '']) => (names.includes(name) ? value : []));
  const listed = values('processor').length;
  const processor = values(...DESCRIBES_PROCESSOR);
  const isXen = readings.has('/proc/xen') || readings.text('/sys/hypervisor/type') === 'xen';
  if (isXen && values('flags').some((flags) => !flags.includes('vme')))
    return {
      processor,
      processor_count: listed,
      processor_cores: listed,
      processor_threads_per_core: 1,
      processor_vcpus: listed,
    };
  const count = new Set(values('physical id')).size || listed;
  const cores = Number(values('cpu cores')[0] ?? 1) || 1;
  const threads = Math.floor(Number(values('siblings')[0] ?? 1) / cores);
  const [mask = ''] = partsOf(readings.text('affinity'), /^Cpus_allowed:\s+([\da-f,]+)$/, '/proc/self/status');
  const allowed = BigInt(`0x${mask.replaceAll(',', '')}`);
  return {
    processor,
    processor_count: count,
    processor_cores: cores,
    processor_threads_per_core: threads,
    processor_vcpus: count * cores * threads,
    // The mask may also name processors that could be plugged in.
    processor_nproc: values('processor').filter((index) => /^\d+$/.test(index) && (allowed >> BigInt(index)) & 1n)
      .length,
  };
}

function firmwareFacts(readings: Readings): Facts {
  const read = (file: string): string => readings.text(DMI + file) || 'NA';
  return {
    ...Object.fromEntries(DMI_FILES.split(/\s+/).map((file) => [file, read(file)])),
    system_vendor: read('sys_vendor'),
    form_factor:
      read('chassis_type') === 'NA'
        ? 'NA'
        : (CHASSIS.get(read('chassis_type')) ?? new Error('It is not a known kind.')),
  };
}
