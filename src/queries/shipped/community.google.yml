versions: '>=1.0.0,<2.0.0'
unnamed:
  - because: Its result gives only a short name, without the project. The modules of google.cloud give the full one.
    modules: [gce_eip, gce_labels, gce_lb, gce_mig, gce_net, gce_pd, gce_snapshot, gce_tag, gcpubsub, gcpubsub_info]
  - because: Its result names the bucket only in a message, if at all.
    modules: [gc_storage]
no-node:
  - because: It works on an image or template from which machines are made.
    modules: [gce_img, gce_instance_template]
