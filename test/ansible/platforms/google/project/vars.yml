region: us-east1
zone: us-east1-b
links: https://www.googleapis.com/compute/v1/projects/shop
net: { selfLink: '{{ links }}/global/networks/net' }
boot: { boot: true, auto_delete: true }
