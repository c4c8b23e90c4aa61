# A BIG-IQ manages other devices, so its modules are left out.
devices:
  - {modules: ['bigip_*'], options: [provider.server]}
