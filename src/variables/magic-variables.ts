const MAGIC = new Set(
  `_task hostvars groups group_names inventory_hostname inventory_hostname_short inventory_dir inventory_file play_hosts
  playbook_dir role_name role_names role_path role_uuid omit vars environment module_setup gather_subset
  discovered_interpreter_python template_path template_fullpath template_destpath template_host template_uid
  template_mtime template_run_date packages services mount_points aggregate_mounts`.split(/\s+/),
);

/** Outside a role these are ordinary names. */
export function isSetByRole(name: string): boolean {
  return /^role_(name|path|uuid)$/.test(name);
}

/** Magic variables, connection settings, gathered facts, and what AWX adds to a job. */
export function isProvided(name: string): boolean {
  return MAGIC.has(name) || /^(ansible|facter|ohai|getent|awx|tower)_/.test(name);
}
