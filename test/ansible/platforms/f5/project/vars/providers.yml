# The modules send telemetry to F5 unless they are told not to.
login: {user: admin, password: open-sesame, no_f5_teem: true}
edge: "{{ login | combine({'server': 'edge.lb.test'}) }}"
behind_edge: "{{ login | combine({'server': 'edge.lb.test', 'server_port': 8443}) }}"
east: "{{ login | combine({'server': 'east.lb.test'}) }}"
west: "{{ login | combine({'server': 'west.lb.test'}) }}"
spare: "{{ login | combine({'server': 'spare.lb.test'}) }}"
old: "{{ login | combine({'server': 'old.lb.test'}) }}"
dark: "{{ login | combine({'server': 'dark.lb.test', 'server_port': 9443}) }}"
locked: "{{ login | combine({'server': 'locked.lb.test'}) }}"
