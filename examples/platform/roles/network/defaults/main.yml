network_vlans: [frontend, backend]
