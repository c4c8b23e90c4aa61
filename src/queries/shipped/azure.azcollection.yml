# A resource is named by its Resource Manager id in lower case. Azure ignores case, and spells one id in several ways:
# a list of a whole subscription's machines or disks has the resource group in capitals.
# A part (a rule, an extension, a setting) has its node's id at the start of its own, and counts that node.
# A sample has `name` and `state` only where its modules return them: the collection's own query depends on both.
versions: '>=1.16.0,<5.0.0'
ignores-case: true
wildcard-overcounts: >-
  The collection's wildcard query counts anything with an id as a node, including role assignments, DNS records, network interfaces and snapshots.
facts: {infra_type: public_cloud, platform: azure}
published-types: [batchaccounts, data_factory, express_route, key_vault, labs, workspaces]
defs:
  # An id is /subscriptions/S/resourceGroups/G/providers/NAMESPACE and then TYPE/NAME pairs, of which $depth are kept.
  arm: |
    def arm($depth):
      [.] | flatten[] | objects | .id | strings
      | select(test("^/subscriptions/[^/]+/resourcegroups/[^/]+/providers/microsoft[.][^/]+/[^/]+/[^/]"; "i"))
      | split("/")[:7 + 2 * $depth] | {id: join("/"), name: .[-1]};
  paged: 'def paged: ., (objects | .value);'
  # The subscription is at the front, and the resource's own name at the end.
  short_id: 'def short_id: if length > 255 then .[:100] + .[-155:] else . end;'
  # A database server lists the databases in which it keeps its own books.
  not_system: |
    def not_system: select(.id | test([
      "[.]sql/.*/databases/master$",
      "[.]dbfor(mysql|mariadb)/.*/databases/(information_schema|mysql|performance_schema|sys)$",
      "[.]dbforpostgresql/.*/databases/azure_(maintenance|sys)$"
    ] | join("|"); "i") | not);
  # A workspace also lists machines and clusters that are only attached to it, and that may be gone.
  ml_compute: |
    def ml_compute:
      [.] | flatten[] | objects
      | ({computeinstance: "virtual_machine", amlcompute: "auto_scaling_group"}[.type | strings] | strings) as $type
      | arm(2) + {type: $type, bucket: "compute"};
  # The innermost thing in an id that can be a node.
  typed: |
    def typed: [
      ["compute", "virtual_machine", "compute/virtualmachines|compute/virtualmachinescalesets/virtualmachines"],
      ["compute", "virtual_machine", "hybridcompute/machines"],
      ["compute", "auto_scaling_group", "compute/virtualmachinescalesets|web/serverfarms"],
      ["compute", "auto_scaling_group", "containerservice/managedclusters/agentpools|batch/batchaccounts/pools"],
      ["compute", "hypervisor", "compute/hostgroups/hosts"],
      ["compute", "container", "containerservice/managedclusters|redhatopenshift/openshiftclusters"],
      ["compute", "container", "containerinstance/containergroups|app/containerapps|app/managedenvironments"],
      ["networking", "vpc", "network/virtualnetworks"],
      ["networking", "subnet", "network/virtualnetworks/subnets"],
      ["networking", "firewall", "network/networksecuritygroups|network/azurefirewalls"],
      ["networking", "router", "network/routetables|network/virtualhubs"],
      ["networking", "sd_wan", "network/virtualwans"],
      ["networking", "load_balancer", "network/loadbalancers|network/applicationgateways"],
      ["networking", "load_balancer", "network/trafficmanagerprofiles|cdn/profiles"],
      ["networking", "gateway", "network/natgateways|network/bastionhosts|network/localnetworkgateways"],
      ["networking", "gateway", "network/vpnsites|network/virtualnetworkgateways"],
      ["networking", "gateway", "network/privateendpoints|network/privatelinkservices"],
      ["networking", "express_route", "network/expressroutecircuits"],
      ["networking", "vpn", "network/connections"],
      ["networking", "dns_service", "network/dnszones|network/privatednszones"],
      ["storage", "block_storage", "compute/disks"],
      ["storage", "object_storage", "storage/storageaccounts"],
      ["storage", "file_storage", "storage/storageaccounts/fileservices/shares|datalakestore/accounts"],
      ["storage", "archive_storage", "recoveryservices/vaults|dataprotection/backupvaults"],
      ["database", "database_relational", "sql/(servers|managedinstances)(/databases)?"],
      ["database", "database_relational", "dbfor[a-z]+/(flexible)?servers(/databases)?"],
      ["database", "database_nosql", "documentdb/databaseaccounts|search/searchservices"],
      ["database", "database_nosql", "appconfiguration/configurationstores"],
      ["database", "key_vault", "keyvault/(vaults|managedhsms)"],
      ["database", "database_cache", "cache/redis"],
      ["database", "data_warehouse", "hdinsight/clusters|databricks/workspaces|operationalinsights/workspaces"],
      ["devops_app_integration", "container_registry", "(containerregistry|machinelearningservices)/registries"],
      ["devops_app_integration", "ci_cd_platform", "automation/automationaccounts"],
      ["devops_app_integration", "message_queue", "servicebus/namespaces(/queues|/topics)?|eventgrid/topics"],
      ["devops_app_integration", "message_queue", "devices/iothubs|notificationhubs/namespaces/notificationhubs"],
      ["devops_app_integration", "message_queue", "eventhub/namespaces(/eventhubs)?"],
      ["devops_app_integration", "api_endpoint", "apimanagement/service|web/sites|cognitiveservices/accounts"],
      ["devops_app_integration", "api_endpoint", "machinelearningservices/workspaces/(online|batch)endpoints"],
      ["devops_app_integration", "api_endpoint", "insights/datacollectionendpoints"],
      ["storage", "data_factory", "datafactory/factories"],
      ["compute", "batchaccounts", "batch/batchaccounts"],
      ["compute", "workspaces", "machinelearningservices/workspaces"],
      ["compute", "labs", "devtestlab/labs"]
    ] as $types
    | [.] | flatten[] | objects
    | first(
        arm(3, 2, 1) | not_system
        | (.id | ascii_downcase | split("/") | [.[6][10:], .[range(7; length; 2)]] | join("/")) as $path
        | . + ($types[] | select(.[2] as $paths | $path | test("^(\($paths))$")) | {bucket: .[0], type: .[1]})
      );
kinds:
  resource:
    name: '(.id | ascii_downcase | short_id)'
    # Where an id is in lower case already, the collection's own query gives the same name, and needs the same identity.
    identity: '(.id | ascii_downcase | {name: split("/")[-1], id: ., node_type: split("/")[6][10:]})'
queries:
  # Compute
  - modules: [azure_rm_virtualmachine]
    type: virtual_machine
    find: {resource: '.ansible_facts.azure_vm | arm(1)'}
    sample:
      ansible_facts:
        azure_vm: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web, name: web}
  - modules: [azure_rm_virtualmachine_info]
    type: virtual_machine
    find: {resource: '.vms | arm(1)'}
    sample: {vms: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web, name: web}]}
  - modules: [azure_rm_virtualmachineextension]
    type: virtual_machine
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web/extensions/agent
        name: agent
  - modules: [azure_rm_virtualmachineextension_info]
    type: virtual_machine
    find: {resource: '.extensions | arm(1)'}
    sample:
      extensions:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web/extensions/agent
          name: agent
  # A lab's machine or network has an id in the lab too, which other modules do not know.
  - modules: [azure_rm_devtestlabvirtualmachine]
    type: virtual_machine
    find: {resource: '{id: .compute_id} | arm(1)'}
    sample:
      id: /subscriptions/1/resourcegroups/rg/providers/microsoft.devtestlab/labs/lab/virtualmachines/web
      compute_id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web
  - modules: [azure_rm_devtestlabvirtualmachine_info]
    type: virtual_machine
    find: {resource: '.virtualmachines[]? | objects | {id: .compute_vm_id} | arm(1)'}
    sample:
      virtualmachines:
        - id: /subscriptions/1/resourcegroups/rg/providers/microsoft.devtestlab/labs/lab/virtualmachines/web
          name: web
          compute_vm_id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web
  - modules: [azure_rm_devtestlabvirtualnetwork]
    type: vpc
    find: {resource: '{id: .external_provider_resource_id} | arm(1)'}
    sample:
      id: /subscriptions/1/resourcegroups/rg/providers/microsoft.devtestlab/labs/lab/virtualnetworks/net
      external_provider_resource_id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net
  - modules: [azure_rm_devtestlabvirtualnetwork_info]
    type: vpc
    find: {resource: '.virtualnetworks[]? | objects | {id: .external_provider_resource_id} | arm(1)'}
    sample:
      virtualnetworks:
        - id: /subscriptions/1/resourcegroups/rg/providers/microsoft.devtestlab/labs/lab/virtualnetworks/net
          name: net
          external_provider_resource_id:
            /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net
  - modules: [azure_rm_virtualmachinescaleset]
    type: auto_scaling_group
    find: {resource: '.ansible_facts.azure_vmss | arm(1)'}
    sample:
      ansible_facts:
        azure_vmss:
          id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web
          name: web
  - modules: [azure_rm_virtualmachinescaleset_info]
    type: auto_scaling_group
    find: {resource: '.vmss | arm(1)'}
    sample:
      vmss:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web, name: web}
  - modules: [azure_rm_virtualmachinescalesetextension]
    type: auto_scaling_group
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web/extensions/agent
      state: {}
  - modules: [azure_rm_virtualmachinescalesetextension_info]
    type: auto_scaling_group
    find: {resource: '.extensions | arm(1)'}
    sample:
      extensions:
        - id:
            /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web/extensions/agent
          name: agent
  - modules: [azure_rm_virtualmachinescalesetinstance]
    type: virtual_machine
    find: {resource: '.instances | arm(2)'}
    sample:
      instances:
        - id:
            /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web/virtualMachines/0
  - modules: [azure_rm_virtualmachinescalesetinstance_info]
    type: virtual_machine
    find: {resource: '.instances | arm(2)'}
    sample:
      instances:
        - id:
            /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web/virtualMachines/0
          name: web_0
  - modules: [azure_rm_vmssnetworkinterface_info]
    type: virtual_machine
    find: {resource: '.vmss_networkinterfaces | arm(2)'}
    sample:
      vmss_networkinterfaces:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web/virtualMachines/0/networkInterfaces/nic
          name: nic
  - modules: [azure_rm_autoscale]
    find: {resource: '{id: .target} | typed'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Insights/autoscalesettings/load
      name: load
      target: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web
  - modules: [azure_rm_autoscale_info]
    find: {resource: '.autoscales[]? | objects | {id: .target} | typed'}
    sample:
      autoscales:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Insights/autoscalesettings/load
          name: load
          target: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachineScaleSets/web
  - modules: [azure_rm_dedicatedhost]
    type: hypervisor
    find: {resource: '.state | arm(2)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/hostGroups/group/hosts/host
        name: host
  - modules: [azure_rm_dedicatedhost_info]
    type: hypervisor
    find: {resource: '.dedicated_hosts | arm(2)'}
    sample:
      dedicated_hosts:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/hostGroups/group/hosts/host, name: host}
  - modules: [azure_rm_batchaccountpool]
    type: auto_scaling_group
    find: {resource: '.state | arm(2)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Batch/batchAccounts/batch/pools/pool
        name: pool
  - modules: [azure_rm_batchaccountpool_info]
    type: auto_scaling_group
    find: {resource: '.batch_account_pool | arm(2)'}
    sample:
      batch_account_pool:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Batch/batchAccounts/batch/pools/pool, name: pool}
  - modules: [azure_rm_aks]
    type: container
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.ContainerService/managedClusters/k8s, name: k8s}
  - modules: [azure_rm_aks_info]
    type: container
    find: {resource: '.aks | arm(1)'}
    sample:
      aks:
        - {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.ContainerService/managedClusters/k8s, name: k8s}
  - modules: [azure_rm_aksagentpool]
    type: auto_scaling_group
    find: {resource: '.aks_agent_pools | arm(2)'}
    sample:
      aks_agent_pools:
        id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.ContainerService/managedClusters/k8s/agentPools/pool
        name: pool
  - modules: [azure_rm_aksagentpool_info]
    type: auto_scaling_group
    find: {resource: '.aks_agent_pools | arm(2)'}
    sample:
      aks_agent_pools:
        - id:
            /subscriptions/1/resourcegroups/rg/providers/Microsoft.ContainerService/managedClusters/k8s/agentPools/pool
          name: pool
  - modules: [azure_rm_openshiftmanagedcluster]
    type: container
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.RedHatOpenShift/openShiftClusters/aro
      name: aro
  # It gives one cluster, a list, or without a resource group the API's own page.
  - modules: [azure_rm_openshiftmanagedcluster_info]
    type: container
    find: {resource: '.clusters | paged | arm(1)'}
    sample:
      clusters:
        value:
          - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.RedHatOpenShift/openShiftClusters/aro
            name: aro
  - modules: [azure_rm_containerinstance]
    type: container
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ContainerInstance/containerGroups/web
      state: {}
  - modules: [azure_rm_containerinstance_info]
    type: container
    find: {resource: '.containerinstances | arm(1)'}
    sample:
      containerinstances:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ContainerInstance/containerGroups/web, name: web}
  - modules: [azure_rm_containerapp]
    type: container
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.App/containerApps/web, name: web}}
  - modules: [azure_rm_containerapp_info]
    type: container
    find: {resource: '.container_apps | arm(1)'}
    sample:
      container_apps: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.App/containerApps/web, name: web}]
  - modules: [azure_rm_functionapp]
    type: serverless_function
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/sites/resize, name: resize}}
  - modules: [azure_rm_functionapp_info]
    type: serverless_function
    find: {resource: '.ansible_info.azure_functionapps | arm(1)'}
    sample:
      ansible_info:
        azure_functionapps:
          - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/sites/resize, name: resize}
  - modules: [azure_rm_webapp]
    type: api_endpoint
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/sites/shop}
  - modules: [azure_rm_webapp_info]
    type: api_endpoint
    find: {resource: '.webapps | arm(1)'}
    sample: {webapps: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/sites/shop, name: shop}]}
  - modules: [azure_rm_webappslot]
    type: api_endpoint
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/sites/shop/slots/stage}
  - modules: [azure_rm_webappvnetconnection, azure_rm_webappvnetconnection_info]
    type: api_endpoint
    find: {resource: '.connection | arm(1)'}
    sample:
      connection:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/sites/shop/virtualNetworkConnections/net
        name: net
  # A plan is the set of machines on which web apps run.
  - modules: [azure_rm_appserviceplan]
    type: auto_scaling_group
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/serverfarms/plan}
  - modules: [azure_rm_appserviceplan_info]
    type: auto_scaling_group
    find: {resource: '.appserviceplans | arm(1)'}
    sample: {appserviceplans: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Web/serverfarms/plan}]}
  - modules: [azure_rm_containerappenvironment]
    type: container
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.App/managedEnvironments/apps}}
  - modules: [azure_rm_containerappenvironment_info]
    type: container
    find: {resource: '.managed_environments | arm(1)'}
    sample:
      managed_environments: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.App/managedEnvironments/apps}]
  - modules: [azure_rm_containerappdaprcomponent]
    type: container
    find: {resource: '.daprcomponent | arm(1)'}
    sample:
      daprcomponent:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.App/managedEnvironments/apps/daprComponents/store
  - modules: [azure_rm_containerappdaprcomponent_info]
    type: container
    find: {resource: '.daprcomponents | arm(1)'}
    sample:
      daprcomponents:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.App/managedEnvironments/apps/daprComponents/store
  - modules: [azure_rm_arcmachineextensions]
    type: virtual_machine
    find: {resource: 'first(.arcmachineextension, (.diff | objects | .before) | arm(1))'}
    sample:
      arcmachineextension:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.HybridCompute/machines/web/extensions/agent
  - modules: [azure_rm_arcmachineextensions_info]
    type: virtual_machine
    find: {resource: '.arcmachineextensions | arm(1)'}
    sample:
      arcmachineextensions:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.HybridCompute/machines/web/extensions/agent
  - modules: [azure_rm_batchaccount]
    type: batchaccounts
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Batch/batchAccounts/batch}
  - modules: [azure_rm_batchaccount_info]
    type: batchaccounts
    find: {resource: '.batch_account | arm(1)'}
    sample: {batch_account: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Batch/batchAccounts/batch}]}
  - modules: [azure_rm_devtestlab]
    type: labs
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DevTestLab/labs/lab}
  - modules: [azure_rm_devtestlab_info]
    type: labs
    find: {resource: '.labs | arm(1)'}
    sample: {labs: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DevTestLab/labs/lab}]}

  # Machine learning
  - modules: [azure_rm_ml_workspace]
    type: workspaces
    find: {resource: '.ml_workspace | arm(1)'}
    sample:
      ml_workspace: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml}
  - modules: [azure_rm_ml_workspace_info]
    type: workspaces
    find: {resource: '.ml_workspaces | arm(1)'}
    sample:
      ml_workspaces:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml
  - modules: [azure_rm_ml_compute]
    find: {resource: '.ml_compute | ml_compute'}
    sample:
      ml_compute:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/computes/gpu
        type: amlcompute
  - modules: [azure_rm_ml_compute_info]
    find: {resource: '.ml_computes | ml_compute'}
    sample:
      ml_computes:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/computes/desk
          type: computeinstance
    blank:
      ml_computes:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/computes/k8s
          type: kubernetes
  - modules: [azure_rm_ml_online_endpoint]
    type: api_endpoint
    find: {resource: '.ml_online_endpoint | arm(2)'}
    sample:
      ml_online_endpoint:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/onlineEndpoints/score
  - modules: [azure_rm_ml_online_endpoint_info]
    type: api_endpoint
    find: {resource: '.ml_online_endpoints | arm(2)'}
    sample:
      ml_online_endpoints:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/onlineEndpoints/score
  - modules: [azure_rm_ml_online_deployment]
    type: api_endpoint
    find: {resource: '.ml_online_deployment | arm(2)'}
    sample:
      ml_online_deployment:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/onlineEndpoints/score/deployments/blue
  - modules: [azure_rm_ml_online_deployment_info]
    type: api_endpoint
    find: {resource: '.ml_online_deployments | arm(2)'}
    sample:
      ml_online_deployments:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/onlineEndpoints/score/deployments/blue
  - modules: [azure_rm_ml_batch_endpoint]
    type: api_endpoint
    find: {resource: '.ml_batch_endpoint | arm(2)'}
    sample:
      ml_batch_endpoint:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/batchEndpoints/score
  - modules: [azure_rm_ml_batch_endpoint_info]
    type: api_endpoint
    find: {resource: '.ml_batch_endpoints | arm(2)'}
    sample:
      ml_batch_endpoints:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/batchEndpoints/score
  - modules: [azure_rm_ml_batch_deployment]
    type: api_endpoint
    find: {resource: '.ml_batch_deployment | arm(2)'}
    sample:
      ml_batch_deployment:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/batchEndpoints/score/deployments/blue
  - modules: [azure_rm_ml_batch_deployment_info]
    type: api_endpoint
    find: {resource: '.ml_batch_deployments | arm(2)'}
    sample:
      ml_batch_deployments:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/workspaces/ml/batchEndpoints/score/deployments/blue
  - modules: [azure_rm_ml_registry]
    type: container_registry
    find: {resource: '.ml_registry | arm(1)'}
    sample:
      ml_registry:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/registries/models
  - modules: [azure_rm_ml_registry_info]
    type: container_registry
    find: {resource: '.ml_registries | arm(1)'}
    sample:
      ml_registries:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.MachineLearningServices/registries/models
  - modules: [azure_rm_cognitiveservicesaccount]
    type: api_endpoint
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.CognitiveServices/accounts/ai}}
  - modules: [azure_rm_cognitiveservicesaccount_info]
    type: api_endpoint
    find: {resource: '.accounts | arm(1)'}
    sample: {accounts: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.CognitiveServices/accounts/ai}]}
  - modules: [azure_rm_cognitiveservicesdeployment]
    type: api_endpoint
    find: {resource: '.state | arm(1)'}
    sample:
      state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.CognitiveServices/accounts/ai/deployments/chat}
  - modules: [azure_rm_cognitiveservicesdeployment_info]
    type: api_endpoint
    find: {resource: '.deployments | arm(1)'}
    sample:
      deployments:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.CognitiveServices/accounts/ai/deployments/chat

  # Networking
  - modules: [azure_rm_virtualnetwork]
    type: vpc
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net, name: net}}
  - modules: [azure_rm_virtualnetwork_info]
    type: vpc
    find: {resource: '.virtualnetworks | arm(1)'}
    sample:
      virtualnetworks:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net, name: net}
  - modules: [azure_rm_virtualnetworkpeering]
    type: vpc
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net/virtualNetworkPeerings/hub
  - modules: [azure_rm_virtualnetworkpeering_info]
    type: vpc
    find: {resource: '.vnetpeerings | arm(1)'}
    sample:
      vnetpeerings:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net/virtualNetworkPeerings/hub
          name: hub
  - modules: [azure_rm_subnet]
    type: subnet
    find: {resource: '.state | arm(2)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net/subnets/front
        name: front
  - modules: [azure_rm_subnet_info]
    type: subnet
    find: {resource: '.subnets | arm(2)'}
    sample:
      subnets:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworks/net/subnets/front
          name: front
  - modules: [azure_rm_securitygroup]
    type: firewall
    find: {resource: '.state | arm(1)'}
    sample:
      state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/networkSecurityGroups/web, name: web}
  - modules: [azure_rm_securitygroup_info]
    type: firewall
    find: {resource: '.securitygroups | arm(1)'}
    sample:
      securitygroups:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/networkSecurityGroups/web, name: web}
  - modules: [azure_rm_azurefirewall]
    type: firewall
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/azureFirewalls/edge
      state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/azureFirewalls/edge, name: edge}
  - modules: [azure_rm_azurefirewall_info]
    type: firewall
    find: {resource: '.firewalls | arm(1)'}
    sample:
      firewalls: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/azureFirewalls/edge, name: edge}]
  - modules: [azure_rm_routetable]
    type: router
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/routeTables/main}
  - modules: [azure_rm_routetable_info]
    type: router
    find: {resource: '.route_tables | arm(1)'}
    sample:
      route_tables: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/routeTables/main, name: main}]
  - modules: [azure_rm_route]
    type: router
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/routeTables/main/routes/out}
  - modules: [azure_rm_route_info]
    type: router
    find: {resource: '.routes | arm(1)'}
    sample:
      routes:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/routeTables/main/routes/out, name: out}
  - modules: [azure_rm_virtualhub]
    type: router
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualHubs/hub, name: hub}}
  - modules: [azure_rm_virtualhub_info]
    type: router
    find: {resource: '.virtual_hubs | arm(1)'}
    sample:
      virtual_hubs: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualHubs/hub, name: hub}]
  - modules: [azure_rm_virtualhubconnection]
    type: router
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualHubs/hub/hubVirtualNetworkConnections/net
        name: net
  - modules: [azure_rm_virtualhubconnection_info]
    type: router
    find: {resource: '.virtual_hub_connection | arm(1)'}
    sample:
      virtual_hub_connection:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualHubs/hub/hubVirtualNetworkConnections/net
          name: net
  - modules: [azure_rm_virtualwan]
    type: sd_wan
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualWans/wan, name: wan}}
  - modules: [azure_rm_virtualwan_info]
    type: sd_wan
    find: {resource: '.virtual_wans | arm(1)'}
    sample:
      virtual_wans: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualWans/wan, name: wan}]
  - modules: [azure_rm_loadbalancer]
    type: load_balancer
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/loadBalancers/web, name: web}}
  - modules: [azure_rm_loadbalancer_info]
    type: load_balancer
    find: {resource: '.loadbalancers | arm(1)'}
    sample:
      loadbalancers: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/loadBalancers/web, name: web}]
  - modules: [azure_rm_loadbalancerbackendaddresspool]
    type: load_balancer
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/loadBalancers/web/backendAddressPools/pool
        name: pool
  - modules: [azure_rm_loadbalancerbackendaddresspool_info]
    type: load_balancer
    find: {resource: '.backend_address_pools | arm(1)'}
    sample:
      backend_address_pools:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/loadBalancers/web/backendAddressPools/pool
          name: pool
  - modules: [azure_rm_appgateway]
    type: load_balancer
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/applicationGateways/web, name: web}
  - modules: [azure_rm_appgateway_info]
    type: load_balancer
    find: {resource: '.gateways | arm(1)'}
    sample:
      gateways:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/applicationGateways/web, name: web}
  - modules: [azure_rm_trafficmanager]
    type: load_balancer
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/trafficManagerProfiles/web, name: web}
  - modules: [azure_rm_trafficmanagerprofile]
    type: load_balancer
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/trafficManagerProfiles/web}
  - modules: [azure_rm_trafficmanagerprofile_info]
    type: load_balancer
    find: {resource: '.tms | arm(1)'}
    sample:
      tms: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/trafficManagerProfiles/web, name: web}]
  - modules: [azure_rm_trafficmanagerendpoint]
    type: load_balancer
    find: {resource: 'arm(1)'}
    sample:
      id:
        /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/trafficManagerProfiles/web/externalEndpoints/east
  - modules: [azure_rm_trafficmanagerendpoint_info]
    type: load_balancer
    find: {resource: '.endpoints | arm(1)'}
    sample:
      endpoints:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/trafficManagerProfiles/web/externalEndpoints/east
          name: east
  # A Front Door or CDN profile spreads requests over its origins.
  - modules: [azure_rm_cdnprofile]
    type: load_balancer
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web}
  - modules: [azure_rm_cdnprofile_info]
    type: load_balancer
    find: {resource: '.cdnprofiles | arm(1)'}
    sample: {cdnprofiles: [{id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web, name: web}]}
  - modules:
      [azure_rm_cdnendpoint, azure_rm_afdendpoint, azure_rm_afdorigin, azure_rm_afdorigingroup, azure_rm_afdroute,
       azure_rm_afdrules, azure_rm_afdruleset]
    type: load_balancer
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/endpoints/www}
  - modules: [azure_rm_cdnendpoint_info]
    type: load_balancer
    find: {resource: '.cdnendpoints | arm(1)'}
    sample:
      cdnendpoints:
        - {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/endpoints/www, name: www}
  - modules: [azure_rm_afdendpoint_info]
    type: load_balancer
    find: {resource: '.afdendpoints | arm(1)'}
    sample:
      afdendpoints:
        - {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/afdendpoints/www, name: www}
  - modules: [azure_rm_afdorigin_info]
    type: load_balancer
    find: {resource: '.afdorigins | arm(1)'}
    sample:
      afdorigins:
        - id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/origingroups/all/origins/east
          name: east
  - modules: [azure_rm_afdorigingroup_info]
    type: load_balancer
    find: {resource: '.afdorigingroups | arm(1)'}
    sample:
      afdorigingroups:
        - {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/origingroups/all, name: all}
  - modules: [azure_rm_afdroute_info]
    type: load_balancer
    find: {resource: '.afdroutes | arm(1)'}
    sample:
      afdroutes:
        - id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/afdendpoints/www/routes/all
          name: all
  - modules: [azure_rm_afdrules_info]
    type: load_balancer
    find: {resource: '.afdrules | arm(1)'}
    sample:
      afdrules:
        - id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/rulesets/all/rules/https
          name: https
  - modules: [azure_rm_afdruleset_info]
    type: load_balancer
    find: {resource: '.afdrulesets | arm(1)'}
    sample:
      afdrulesets:
        - {id: /subscriptions/1/resourcegroups/rg/providers/Microsoft.Cdn/profiles/web/rulesets/all, name: all}
  - modules: [azure_rm_natgateway]
    type: gateway
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/natGateways/out, name: out}
  - modules: [azure_rm_natgateway_info]
    type: gateway
    find: {resource: '.gateways | arm(1)'}
    sample:
      gateways: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/natGateways/out, name: out}]
  - modules: [azure_rm_bastionhost]
    type: gateway
    find: {resource: '.bastion_host | arm(1)'}
    sample:
      bastion_host: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/bastionHosts/jump, name: jump}
  - modules: [azure_rm_bastionhost_info]
    type: gateway
    find: {resource: '.bastion_host | arm(1)'}
    sample:
      bastion_host: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/bastionHosts/jump, name: jump}]
  - modules: [azure_rm_localnetworkgateway]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/localNetworkGateways/office
        name: office
  - modules: [azure_rm_localnetworkgateway_info]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/localNetworkGateways/office, name: office}
  - modules: [azure_rm_vpnsite]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/vpnSites/office, name: office}}
  - modules: [azure_rm_vpnsite_info]
    type: gateway
    find: {resource: '.vpn_sites | arm(1)'}
    sample:
      vpn_sites: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/vpnSites/office, name: office}]
  - modules: [azure_rm_vpnsitelink_info]
    type: gateway
    find: {resource: '.vpn_site_links | arm(1)'}
    sample:
      vpn_site_links:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/vpnSites/office/vpnSiteLinks/isp
          name: isp
  - modules: [azure_rm_virtualnetworkgateway]
    type: gateway
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworkGateways/vpn, state: {}}
  - modules: [azure_rm_virtualnetworkgateway_info]
    type: gateway
    find: {resource: '.virtual_network_gatways | arm(1)'}
    sample:
      virtual_network_gatways:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworkGateways/vpn, name: vpn}
  - modules: [azure_rm_virtualnetworkgatewaynatrule]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworkGateways/vpn/natRules/out
        name: out
  - modules: [azure_rm_virtualnetworkgatewaynatrule_info]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/virtualNetworkGateways/vpn/natRules/out
          name: out
  - modules: [azure_rm_virtualnetworkgatewayconnection]
    type: vpn
    find: {resource: '.state | arm(1)'}
    sample:
      state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/connections/office, name: office}
  - modules: [azure_rm_virtualnetworkgatewayconnection_info]
    type: vpn
    find: {resource: '.state | arm(1)'}
    sample:
      state: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/connections/office, name: office}]
  - modules: [azure_rm_dnszone]
    type: dns_service
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/dnszones/example.com
        name: example.com
  - modules: [azure_rm_dnszone_info]
    type: dns_service
    find: {resource: '.dnszones | arm(1)'}
    sample:
      dnszones:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/dnszones/example.com, name: example.com}
  - modules: [azure_rm_privatednszone]
    type: dns_service
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateDnsZones/example.com
        name: example.com
  - modules: [azure_rm_privatednszone_info]
    type: dns_service
    find: {resource: '.privatednszones | arm(1)'}
    sample:
      privatednszones:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateDnsZones/example.com
          name: example.com
  - modules: [azure_rm_privatednszonelink]
    type: dns_service
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateDnsZones/example.com/virtualNetworkLinks/net
        name: net
  - modules: [azure_rm_privatednszonelink_info]
    type: dns_service
    find: {resource: '.virtualnetworklinks | arm(1)'}
    sample:
      virtualnetworklinks:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateDnsZones/example.com/virtualNetworkLinks/net
          name: net
  - modules: [azure_rm_expressroute]
    type: express_route
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/expressRouteCircuits/office}}
  - modules: [azure_rm_expressroute_info]
    type: express_route
    find: {resource: '.expressroute | arm(1)'}
    sample:
      expressroute: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/expressRouteCircuits/office}]
  - modules: [azure_rm_privateendpoint]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateEndpoints/db}}
  - modules: [azure_rm_privateendpoint_info]
    type: gateway
    find: {resource: '.privateendpoints | arm(1)'}
    sample:
      privateendpoints: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateEndpoints/db}]
  - modules: [azure_rm_privatelinkservice]
    type: gateway
    find: {resource: '.link_service | arm(1)'}
    sample:
      link_service: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateLinkServices/shop}
  - modules: [azure_rm_privatelinkservice_info]
    type: gateway
    find: {resource: '.link_service | arm(1)'}
    sample:
      link_service: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateLinkServices/shop}]
  - modules: [azure_rm_privateendpointconnection]
    type: gateway
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateLinkServices/shop/privateEndpointConnections/db
  - modules: [azure_rm_privateendpointconnection_info]
    type: gateway
    find: {resource: '.endpoint_connection | arm(1)'}
    sample:
      endpoint_connection:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Network/privateLinkServices/shop/privateEndpointConnections/db

  # Storage
  - modules: [azure_rm_manageddisk]
    type: block_storage
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/disks/data, name: data}}
  - modules: [azure_rm_multiplemanageddisks]
    type: block_storage
    find: {resource: '.state | arm(1)'}
    sample: {state: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/disks/data, name: data}]}
  - modules: [azure_rm_manageddisk_info]
    type: block_storage
    find: {resource: '.ansible_info.azure_managed_disk | arm(1)'}
    sample:
      ansible_info:
        azure_managed_disk:
          - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/disks/data, name: data}
  - modules: [azure_rm_storageaccount]
    type: object_storage
    find: {resource: '.state | arm(1)'}
    sample:
      state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Storage/storageAccounts/files, name: files}
  - modules: [azure_rm_storageaccount_info]
    type: object_storage
    find: {resource: '.storageaccounts | arm(1)'}
    sample:
      storageaccounts:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Storage/storageAccounts/files, name: files}
  - modules: [azure_rm_storageaccountmanagementpolicy, azure_rm_storageaccountmanagementpolicy_info]
    type: object_storage
    find: {resource: '.state | arm(1)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Storage/storageAccounts/files/managementPolicies/default
        name: DefaultManagementPolicy
  - modules: [azure_rm_storageshare]
    type: file_storage
    find: {resource: '.state | arm(3)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Storage/storageAccounts/files/fileServices/default/shares/home
        name: home
  - modules: [azure_rm_storageshare_info]
    type: file_storage
    find: {resource: '.storageshares | arm(3)'}
    sample:
      storageshares:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Storage/storageAccounts/files/fileServices/default/shares/home
          name: home
  - modules: [azure_rm_datalakestore]
    type: file_storage
    find: {resource: '.state | arm(1)'}
    sample:
      state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataLakeStore/accounts/lake, name: lake}
  - modules: [azure_rm_datalakestore_info]
    type: file_storage
    find: {resource: '.datalake | arm(1)'}
    sample:
      datalake: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataLakeStore/accounts/lake, name: lake}]
  - modules: [azure_rm_recoveryservicesvault]
    type: archive_storage
    find: {resource: '.response | arm(1)'}
    sample:
      response: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.RecoveryServices/vaults/safe, name: safe}
  - modules: [azure_rm_recoveryservicesvault_info]
    type: archive_storage
    find: {resource: '.response | paged | arm(1)'}
    sample:
      response:
        value: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.RecoveryServices/vaults/safe, name: safe}]
  - modules: [azure_rm_recoveryservicesvaultconfig, azure_rm_recoveryservicesvaultconfig_info]
    type: archive_storage
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.RecoveryServices/vaults/safe/backupconfig/vaultconfig
      name: vaultconfig
  - modules: [azure_rm_dataprotectionbackupvault]
    type: archive_storage
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataProtection/backupVaults/safe}
  - modules: [azure_rm_dataprotectionbackupvault_info]
    type: archive_storage
    find: {resource: '.backupvaults | arm(1)'}
    sample:
      backupvaults:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataProtection/backupVaults/safe, name: safe}
  - modules: [azure_rm_dataprotectionbackupinstancedisk]
    type: archive_storage
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataProtection/backupVaults/safe/backupInstances/data
  - modules: [azure_rm_dataprotectionbackupinstancedisk_info]
    type: archive_storage
    find: {resource: '.backupinstances | arm(1)'}
    sample:
      backupinstances:
        - id:
            /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataProtection/backupVaults/safe/backupInstances/data
          name: data
  # A backup outlives its machine, so only the vault counts.
  - modules: [azure_rm_backupazurevm, azure_rm_backupazurevm_info]
    type: archive_storage
    find: {resource: '.response | arm(1)'}
    sample:
      response:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.RecoveryServices/vaults/safe/backupFabrics/Azure

  # Databases
  - modules: [azure_rm_sqlserver]
    type: database_relational
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db, state: Ready}
  - modules: [azure_rm_sqlserver_info]
    type: database_relational
    find: {resource: '.servers[]? | arm(1)'}
    sample: {servers: {db: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db, name: db}}}
  - modules: [azure_rm_sqldatabase]
    type: database_relational
    find: {resource: 'arm(2)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/databases/shop}
  - modules: [azure_rm_sqldatabase_info, azure_rm_mysqlflexibledatabase_info, azure_rm_postgresqlflexibledatabase_info]
    type: database_relational
    find: {resource: '.databases | arm(2) | not_system'}
    sample:
      databases:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/databases/shop, name: shop}
    blank:
      databases:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/databases/master, name: master}
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforMySQL/flexibleServers/db/databases/sys
  - modules: [azure_rm_sqlelasticpool]
    type: database_relational
    find: {resource: '.elastic_pool | arm(1)'}
    sample:
      elastic_pool:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/elasticPools/pool
        name: pool
  - modules: [azure_rm_sqlelasticpool_info]
    type: database_relational
    find: {resource: '.elastic_pool | arm(1)'}
    sample:
      elastic_pool:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/elasticPools/pool, name: pool}
  - modules:
      [azure_rm_sqlfirewallrule, azure_rm_mariadbfirewallrule, azure_rm_mysqlfirewallrule,
       azure_rm_postgresqlfirewallrule]
    type: database_relational
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/firewallRules/office}
  - modules:
      [azure_rm_sqlfirewallrule_info, azure_rm_mariadbfirewallrule_info, azure_rm_mysqlfirewallrule_info,
       azure_rm_mysqlflexiblefirewallrule_info, azure_rm_postgresqlfirewallrule_info]
    type: database_relational
    find: {resource: '.rules | arm(1)'}
    sample:
      rules:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/firewallRules/office, name: office}
  - modules: [azure_rm_sqlmanagedinstance, azure_rm_mysqlflexibleserver, azure_rm_postgresqlflexibleserver]
    type: database_relational
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db, name: db}}
  - modules: [azure_rm_sqlmanagedinstance_info]
    type: database_relational
    find: {resource: '.sql_managed_instance | arm(1)'}
    sample:
      sql_managed_instance:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db, name: db}
  - modules: [azure_rm_sqlmidatabase]
    type: database_relational
    find: {resource: '.database | arm(2)'}
    sample:
      database: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db/databases/shop}
  - modules: [azure_rm_sqlmidatabase_info]
    type: database_relational
    find: {resource: '.database | arm(2)'}
    sample:
      database: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db/databases/shop}]
  - modules: [azure_rm_sqlmidblongtermretentionpolicy]
    type: database_relational
    find: {resource: '.long_term_retention_policy | arm(2)'}
    sample:
      long_term_retention_policy:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db/databases/shop/backupLongTermRetentionPolicies/default
        name: default
  - modules: [azure_rm_sqlmidblongtermretentionpolicy_info]
    type: database_relational
    find: {resource: '.long_term_retention_policy | arm(2)'}
    sample:
      long_term_retention_policy:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db/databases/shop/backupLongTermRetentionPolicies/default
          name: default
  - modules: [azure_rm_sqlmidbshorttermretentionpolicy]
    type: database_relational
    find: {resource: '.short_term_retention_policy | arm(2)'}
    sample:
      short_term_retention_policy:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db/databases/shop/backupShortTermRetentionPolicies/default
        name: default
  - modules: [azure_rm_sqlmidbshorttermretentionpolicy_info]
    type: database_relational
    find: {resource: '.short_term_retention_policy | arm(2)'}
    sample:
      short_term_retention_policy:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/managedInstances/db/databases/shop/backupShortTermRetentionPolicies/default
          name: default
  # `state` is a word such as `Ready`, but after a restart it is the server.
  - modules: [azure_rm_mariadbserver, azure_rm_mysqlserver, azure_rm_postgresqlserver]
    type: database_relational
    find: {resource: '., .state | arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforMySQL/servers/db, state: Ready}
  - modules:
      [azure_rm_mariadbserver_info, azure_rm_mysqlserver_info, azure_rm_mysqlflexibleserver_info,
       azure_rm_postgresqlserver_info, azure_rm_postgresqlflexibleserver_info]
    type: database_relational
    find: {resource: '.servers | arm(1)'}
    sample:
      servers: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforMySQL/flexibleServers/db, name: db}]
  - modules:
      [azure_rm_mariadbdatabase, azure_rm_mysqldatabase, azure_rm_mysqlflexibledatabase, azure_rm_postgresqldatabase]
    type: database_relational
    find: {resource: 'arm(2)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforMySQL/flexibleServers/db/databases/shop
      name: shop
  - modules: [azure_rm_postgresqlflexibledatabase]
    type: database_relational
    find: {resource: '.database | arm(2)'}
    sample:
      database:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/databases/shop
        name: shop
  - modules: [azure_rm_mysqlflexibleconfiguration, azure_rm_mysqlflexiblefirewallrule]
    type: database_relational
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforMySQL/flexibleServers/db/firewallRules/office
      name: office
  - modules:
      [azure_rm_mariadbconfiguration, azure_rm_mysqlconfiguration, azure_rm_postgresqlconfiguration,
       azure_rm_postgresqlflexibleconfiguration]
    type: database_relational
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/configurations/timezone
  - modules:
      [azure_rm_mariadbconfiguration_info, azure_rm_mysqlconfiguration_info, azure_rm_mysqlflexibleconfiguration_info,
       azure_rm_postgresqlconfiguration_info, azure_rm_postgresqlflexibleconfiguration_info]
    type: database_relational
    find: {resource: '.settings | arm(1)'}
    sample:
      settings:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/configurations/timezone
          name: timezone
  - modules: [azure_rm_postgresqlflexiblefirewallrule]
    type: database_relational
    find: {resource: '.firewall_rule | arm(1)'}
    sample:
      firewall_rule:
        id:
          /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/firewallRules/office
        name: office
  - modules: [azure_rm_postgresqlflexiblefirewallrule_info]
    type: database_relational
    find: {resource: '.firewall_rules | arm(1)'}
    sample:
      firewall_rules:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/firewallRules/office
          name: office
  - modules: [azure_rm_postgresqlflexiblebackup]
    type: database_relational
    find: {resource: '.backup | arm(1)'}
    sample:
      backup:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/backups/monday
        name: monday
  - modules: [azure_rm_postgresqlflexiblebackup_info]
    type: database_relational
    find: {resource: '.backups | arm(1)'}
    sample:
      backups:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/backups/monday
          name: monday
  - modules: [azure_rm_postgresqlflexiblevirtualendpoint]
    type: database_relational
    find: {resource: '.virtualendpoint | arm(1)'}
    sample:
      virtualendpoint:
        id:
          /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/virtualendpoints/rw
  - modules: [azure_rm_postgresqlflexiblevirtualendpoint_info]
    type: database_relational
    find: {resource: '.virtual_endpoints | arm(1)'}
    sample:
      virtual_endpoints:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DBforPostgreSQL/flexibleServers/db/virtualendpoints/rw
  - modules: [azure_rm_cosmosdbaccount]
    type: database_nosql
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DocumentDB/databaseAccounts/docs}
  - modules: [azure_rm_cosmosdbaccount_info]
    type: database_nosql
    find: {resource: '.accounts | arm(1)'}
    sample:
      accounts:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DocumentDB/databaseAccounts/docs, name: docs}
  - modules: [azure_rm_rediscache]
    type: database_cache
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Cache/Redis/cache}
  - modules: [azure_rm_rediscache_info]
    type: database_cache
    find: {resource: '.rediscaches | arm(1)'}
    sample: {rediscaches: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Cache/Redis/cache, name: cache}]}
  - modules: [azure_rm_rediscachefirewallrule]
    type: database_cache
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Cache/redis/cache/firewallRules/office}
  - modules: [azure_rm_hdinsightcluster]
    type: data_warehouse
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.HDInsight/clusters/hive}
  - modules: [azure_rm_hdinsightcluster_info]
    type: data_warehouse
    find: {resource: '.clusters | arm(1)'}
    sample:
      clusters: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.HDInsight/clusters/hive, name: hive}]
  - modules: [azure_rm_databricksworkspace]
    type: data_warehouse
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Databricks/workspaces/lake, name: lake}
  - modules: [azure_rm_databricksworkspace_info]
    type: data_warehouse
    find: {resource: '.workspaces | arm(1)'}
    sample:
      workspaces: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Databricks/workspaces/lake, name: lake}]
  - modules: [azure_rm_loganalyticsworkspace]
    type: data_warehouse
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.OperationalInsights/workspaces/logs}
  - modules: [azure_rm_loganalyticsworkspace_info]
    type: data_warehouse
    find: {resource: '.workspaces | arm(1)'}
    sample:
      workspaces: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.OperationalInsights/workspaces/logs}]
  - modules: [azure_rm_datafactory]
    type: data_factory
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataFactory/factories/etl}}
  - modules: [azure_rm_datafactory_info]
    type: data_factory
    find: {resource: '.datafactory | arm(1)'}
    sample: {datafactory: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.DataFactory/factories/etl}]}
  - modules: [azure_rm_cognitivesearch]
    type: database_nosql
    find: {resource: '.state | arm(1)'}
    sample: {state: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Search/searchServices/find}}
  - modules: [azure_rm_cognitivesearch_info]
    type: database_nosql
    find: {resource: '.search | arm(1)'}
    sample: {search: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Search/searchServices/find}]}
  - modules: [azure_rm_appconfiguration]
    type: database_nosql
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.AppConfiguration/configurationStores/flags}
  - modules: [azure_rm_appconfiguration_info]
    type: database_nosql
    find: {resource: '.appconfigurations | arm(1)'}
    sample:
      appconfigurations:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.AppConfiguration/configurationStores/flags
  - modules: [azure_rm_keyvault]
    type: key_vault
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.KeyVault/vaults/keys}
  - modules: [azure_rm_keyvault_info]
    type: key_vault
    find: {resource: '.keyvaults, .hsms | arm(1)'}
    sample: {keyvaults: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.KeyVault/vaults/keys, name: keys}]}

  # DevOps and app integration
  - modules: [azure_rm_containerregistry]
    type: container_registry
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ContainerRegistry/registries/images
      name: images
      state: {}
  - modules: [azure_rm_containerregistry_info]
    type: container_registry
    find: {resource: '.registries | arm(1)'}
    sample:
      registries:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ContainerRegistry/registries/images, name: images}
  - modules: [azure_rm_containerregistryreplication]
    type: container_registry
    find: {resource: 'arm(1)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ContainerRegistry/registries/images/replications/west
  - modules: [azure_rm_containerregistryreplication_info]
    type: container_registry
    find: {resource: '.replications[]? | arm(1)'}
    sample:
      replications:
        west:
          id:
            /subscriptions/1/resourceGroups/rg/providers/Microsoft.ContainerRegistry/registries/images/replications/west
          name: west
  - modules: [azure_rm_servicebus]
    type: message_queue
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ServiceBus/namespaces/bus, name: bus}
  - modules: [azure_rm_servicebusqueue, azure_rm_servicebustopic]
    type: message_queue
    find: {resource: 'arm(2)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ServiceBus/namespaces/bus/queues/orders
      name: orders
  - modules: [azure_rm_servicebus_info]
    type: message_queue
    find: {resource: '.servicebuses | arm(2)'}
    sample:
      servicebuses:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ServiceBus/namespaces/bus/queues/orders
          name: orders
  - modules: [azure_rm_servicebustopicsubscription]
    type: message_queue
    find: {resource: 'arm(2)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ServiceBus/namespaces/bus/topics/news/subscriptions/all
      name: all
  - modules: [azure_rm_servicebusrule]
    type: message_queue
    find: {resource: 'arm(2)'}
    sample:
      id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ServiceBus/namespaces/bus/topics/news/subscriptions/all/rules/big
  - modules: [azure_rm_servicebusrule_info]
    type: message_queue
    find: {resource: '.rules | arm(2)'}
    sample:
      rules:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ServiceBus/namespaces/bus/topics/news/subscriptions/all/rules/big
          name: big
  - modules: [azure_rm_eventgrid_topic]
    type: message_queue
    find: {resource: '.eventgrid_topic | arm(1)'}
    sample:
      eventgrid_topic: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.EventGrid/topics/news, name: news}
  - modules: [azure_rm_eventgrid_topic_info]
    type: message_queue
    find: {resource: '.eventgrid_topics | arm(1)'}
    sample:
      eventgrid_topics: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.EventGrid/topics/news, name: news}]
  - modules: [azure_rm_eventgrid_topic_subscription]
    type: message_queue
    find: {resource: '.eventgrid_topic_event_subscription | arm(1)'}
    sample:
      eventgrid_topic_event_subscription:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.EventGrid/topics/news/eventSubscriptions/all
        name: all
  - modules: [azure_rm_apimanagementservice]
    type: api_endpoint
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ApiManagement/service/api}
  - modules: [azure_rm_apimanagementservice_info]
    type: api_endpoint
    find: {resource: '.api_management_service | arm(1)'}
    sample:
      api_management_service:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ApiManagement/service/api, name: api}
  - modules: [azure_rm_apimanagement]
    type: api_endpoint
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ApiManagement/service/api/apis/shop}
  - modules: [azure_rm_apimanagement_info]
    type: api_endpoint
    find: {resource: '.api | paged | arm(1)'}
    sample:
      api:
        value:
          - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.ApiManagement/service/api/apis/shop, name: shop}
  - modules: [azure_rm_iothub, azure_rm_iothubconsumergroup]
    type: message_queue
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Devices/IotHubs/things}
  - modules: [azure_rm_iothub_info]
    type: message_queue
    find: {resource: '.iothubs | arm(1)'}
    sample: {iothubs: [{id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Devices/IotHubs/things}]}
  - modules: [azure_rm_notificationhub]
    type: message_queue
    find: {resource: '.state | arm(2)'}
    sample:
      state:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.NotificationHubs/namespaces/push/notificationHubs/app
  - modules: [azure_rm_automationaccount]
    type: ci_cd_platform
    find: {resource: 'arm(1)'}
    sample: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Automation/automationAccounts/ops}
  - modules: [azure_rm_automationaccount_info]
    type: ci_cd_platform
    find: {resource: '.automation_accounts | arm(1)'}
    sample:
      automation_accounts:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Automation/automationAccounts/ops
  - modules: [azure_rm_monitordatacollectionendpoint]
    type: api_endpoint
    find: {resource: '.datacollectionruleendpoint | arm(1)'}
    sample:
      datacollectionruleendpoint:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Insights/dataCollectionEndpoints/logs
  - modules: [azure_rm_monitordatacollectionendpoint_info]
    type: api_endpoint
    find: {resource: '.datacollectionendpoints | arm(1)'}
    sample:
      datacollectionendpoints:
        - id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Insights/dataCollectionEndpoints/logs

  # Resources of any type
  - modules: [azure_rm_resource]
    find: {resource: '.response | paged | typed'}
    sample:
      response: {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web, name: web}
  # A group's list calls a database `server/name`, unlike its own modules.
  - modules: [azure_rm_resource_info]
    find: {resource: '.response | typed'}
    sample:
      response:
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web, name: web}
        - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Sql/servers/db/databases/shop, name: db/shop}
  # A group is no node, but `list_resources` lists what is in it.
  - modules: [azure_rm_resourcegroup_info]
    find: {resource: '.resourcegroups[]? | objects | .resources | typed'}
    sample:
      resourcegroups:
        - id: /subscriptions/1/resourceGroups/rg
          name: rg
          resources:
            - {id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Compute/virtualMachines/web, name: web}
  # Of all that it deploys, it names only the machines that have a public address.
  - modules: [azure_rm_deployment]
    type: virtual_machine
    find:
      resource: >-
        .deployment | objects | (.id | strings | sub("(?i)/providers/.*"; "")) as $group | .instances[]? | objects |
        {id: "\($group)/providers/Microsoft.Compute/virtualMachines/\(.vm_name | strings)"} | arm(1)
    sample:
      deployment:
        id: /subscriptions/1/resourceGroups/rg/providers/Microsoft.Resources/deployments/site
        name: site
        instances: [{vm_name: web}]
ran:
  - versions: '>=4.0.0,<5.0.0'
    against: a small server that gives Resource Manager's documented replies
    modules:
      [azure_rm_appserviceplan, azure_rm_manageddisk, azure_rm_manageddisk_info, azure_rm_resource,
       azure_rm_resourcegroup_info, azure_rm_securitygroup, azure_rm_sqldatabase, azure_rm_sqldatabase_info,
       azure_rm_sqlserver, azure_rm_storageaccount, azure_rm_subnet, azure_rm_subnet_info, azure_rm_virtualmachine,
       azure_rm_virtualmachine_info, azure_rm_virtualmachineextension, azure_rm_virtualnetwork]

unnamed:
  - because: Its result does not name the machine or other node that it belongs to.
    modules:
      [azure_rm_networkinterface, azure_rm_networkinterface_info, azure_rm_publicipaddress,
       azure_rm_publicipaddress_info, azure_rm_publicipprefix, azure_rm_publicipprefix_info]
  - because: Its result does not include the id of the storage account or share.
    modules:
      [azure_rm_storageblob, azure_rm_storageblob_info, azure_rm_storagesharedirectory,
       azure_rm_storagesharedirectory_info]
  - because: Its result has no id, and does not name the resource group.
    modules:
      [azure_rm_eventhub, azure_rm_eventhub_info, azure_rm_mariadbdatabase_info, azure_rm_mysqldatabase_info,
       azure_rm_notificationhub_info, azure_rm_postgresqldatabase_info]
  - because: Its result does not include the id of the cluster.
    modules: [azure_rm_akscredentials_info, azure_rm_aksupgrade_info, azure_rm_openshiftmanagedclusterkubeconfig_info]
  - because: Its result does not name the web app.
    modules: [azure_rm_webappaccessrestriction, azure_rm_webappaccessrestriction_info]
  - because: A snapshot does not count as a node, and the result does not show that its source disk still exists.
    modules: [azure_rm_snapshot, azure_rm_snapshot_info]
  - because: Its result is a record of a deployment, whose resources may have been deleted since.
    modules: [azure_rm_deployment_info, azure_rm_subscriptiondeployment, azure_rm_subscriptiondeployment_info]
  - because: Its result does not list the resources of the environment.
    modules: [azure_rm_devtestlabenvironment, azure_rm_devtestlabenvironment_info]
  - because: A health report does not show that its resource still exists.
    modules: [azure_rm_resourcehealthstates_info]
  - because: Its result does not include the id of the search service.
    modules: [azure_rm_searchindex, azure_rm_searchindex_info, azure_rm_searchindexer, azure_rm_searchindexer_info]
  - because: Its result does not include the id of the IoT hub, and other hubs may have a device of the same name.
    modules: [azure_rm_iotdevice, azure_rm_iotdevice_info, azure_rm_iotdevicemodule]
  - because: Its result does not include the id of the endpoint that it calls.
    modules: [azure_rm_ml_batch_endpoint_invoke, azure_rm_ml_online_endpoint_invoke]
no-node:
  - because: It sets up SSH to the inventory host, which AWX counts already.
    modules: [azure_rm_arcssh]
  - because: It works on jobs, which do not count as nodes.
    modules: [azure_rm_backupjob_info, azure_rm_ml_job, azure_rm_ml_job_info]
  - because: It works on accounts or permissions, which do not count as nodes.
    modules:
      [azure_rm_adapplication, azure_rm_adapplication_info, azure_rm_adgroup, azure_rm_adgroup_info,
       azure_rm_adpassword, azure_rm_adpassword_info, azure_rm_adserviceprincipal, azure_rm_adserviceprincipal_info,
       azure_rm_aduser, azure_rm_aduser_info, azure_rm_containerregistryscopemap,
       azure_rm_containerregistryscopemap_info, azure_rm_containerregistrytoken, azure_rm_containerregistrytoken_info,
       azure_rm_containerregistrytokenpassword, azure_rm_federatedidentitycredential,
       azure_rm_federatedidentitycredential_info, azure_rm_lock, azure_rm_lock_info,
       azure_rm_postgresqlflexibleadministrator, azure_rm_postgresqlflexibleadministrator_info,
       azure_rm_registrationassignment, azure_rm_registrationassignment_info, azure_rm_registrationdefinition,
       azure_rm_registrationdefinition_info, azure_rm_roleassignment, azure_rm_roleassignment_info,
       azure_rm_roledefinition, azure_rm_roledefinition_info, azure_rm_servicebussaspolicy,
       azure_rm_userassignedidentity, azure_rm_userassignedidentity_info]
  - because: It only logs in, or reports who is logged in.
    modules: [azure_rm_accesstoken_info, azure_rm_account_info, azure_rm_subscription_info]
  - because: It works on DNS records; only their zone can be a node.
    modules:
      [azure_rm_dnsrecordset, azure_rm_dnsrecordset_info, azure_rm_privatednsrecordset,
       azure_rm_privatednsrecordset_info, azure_rm_privateendpointdnszonegroup,
       azure_rm_privateendpointdnszonegroup_info]
  - because: It works on a registry's images or hooks; only the registry can be a node.
    modules:
      [azure_rm_containerregistrytag, azure_rm_containerregistrytag_info, azure_rm_containerregistrywebhook,
       azure_rm_containerregistrywebhook_info]
  - because: It only lists what the provider offers, such as regions or sizes.
    modules:
      [azure_rm_aksagentpoolversion_info, azure_rm_aksversion_info, azure_rm_cognitiveservicesmodel_info,
       azure_rm_devtestlabarmtemplate_info, azure_rm_devtestlabartifact_info, azure_rm_imagesku_info,
       azure_rm_openshiftmanagedclusterversion_info, azure_rm_virtualmachineimage_info,
       azure_rm_virtualmachinesize_info, azure_rm_vmsku_info]
  - because: It works on a group or a label that only organises resources.
    modules:
      [azure_rm_applicationsecuritygroup, azure_rm_applicationsecuritygroup_info, azure_rm_availabilityset,
       azure_rm_availabilityset_info, azure_rm_capacityreservationgroup, azure_rm_capacityreservationgroup_info,
       azure_rm_hostgroup, azure_rm_hostgroup_info, azure_rm_ipgroup, azure_rm_ipgroup_info, azure_rm_managementgroup,
       azure_rm_managementgroup_info, azure_rm_proximityplacementgroup, azure_rm_proximityplacementgroup_info,
       azure_rm_resourcegroup, azure_rm_tags, azure_rm_tags_info]
  - because: It works on keys, secrets or settings, which do not count as nodes.
    modules:
      [azure_rm_appconfigurationkey, azure_rm_appconfigurationkey_info, azure_rm_diskencryptionset,
       azure_rm_diskencryptionset_info, azure_rm_keyvaultcertificate, azure_rm_keyvaultcertificate_info,
       azure_rm_keyvaultkey, azure_rm_keyvaultkey_info, azure_rm_keyvaultsecret, azure_rm_keyvaultsecret_info,
       azure_rm_keyvaultsecuritydomain, azure_rm_ml_connection, azure_rm_ml_connection_info, azure_rm_ml_datastore,
       azure_rm_ml_datastore_info, azure_rm_sshpublickey, azure_rm_sshpublickey_info]
  - because: It works on images, packages or other definitions, which do not run.
    modules:
      [azure_rm_automationrunbook, azure_rm_automationrunbook_info, azure_rm_batchaccountapplication,
       azure_rm_batchaccountapplication_info, azure_rm_batchaccountapplicationpackage,
       azure_rm_batchaccountapplicationpackage_info, azure_rm_devtestlabartifactsource,
       azure_rm_devtestlabartifactsource_info, azure_rm_devtestlabcustomimage, azure_rm_devtestlabcustomimage_info,
       azure_rm_gallery, azure_rm_gallery_info, azure_rm_galleryimage, azure_rm_galleryimage_info,
       azure_rm_galleryimageversion, azure_rm_galleryimageversion_info, azure_rm_image, azure_rm_image_info,
       azure_rm_ml_component, azure_rm_ml_component_info, azure_rm_ml_data, azure_rm_ml_data_info,
       azure_rm_ml_environment, azure_rm_ml_environment_info, azure_rm_ml_model, azure_rm_ml_model_info,
       azure_rm_searchdatasource, azure_rm_searchdatasource_info, azure_rm_searchskillset, azure_rm_searchskillset_info,
       azure_rm_searchsynonymmap, azure_rm_searchsynonymmap_info]
  - because: It works on a policy or a schedule, which is not a running resource.
    modules:
      [azure_rm_applicationfirewallpolicy, azure_rm_applicationfirewallpolicy_info, azure_rm_backuppolicy,
       azure_rm_backuppolicy_info, azure_rm_ddosprotectionplan, azure_rm_ddosprotectionplan_info,
       azure_rm_devtestlabpolicy, azure_rm_devtestlabpolicy_info, azure_rm_devtestlabschedule,
       azure_rm_devtestlabschedule_info, azure_rm_diskaccess, azure_rm_diskaccess_info, azure_rm_firewallpolicy,
       azure_rm_firewallpolicy_info, azure_rm_firewallpolicyrulecollectiongroup,
       azure_rm_firewallpolicyrulecollectiongroup_info, azure_rm_ml_schedule, azure_rm_ml_schedule_info,
       azure_rm_serviceendpointpolicy, azure_rm_serviceendpointpolicy_info, azure_rm_serviceendpointpolicydefinition,
       azure_rm_serviceendpointpolicydefinition_info, azure_rm_vmbackuppolicy, azure_rm_vmbackuppolicy_info]
  - because: It works on alerts or on rules for collecting logs and events, which do not count as nodes.
    modules:
      [azure_rm_eventgrid_subscription, azure_rm_eventgrid_subscription_info, azure_rm_monitoractiongroups,
       azure_rm_monitoractiongroups_info, azure_rm_monitoractivitylogalerts, azure_rm_monitoractivitylogalerts_info,
       azure_rm_monitordatacollectionruleassociation, azure_rm_monitordatacollectionruleassociation_info,
       azure_rm_monitordatacollectionrules, azure_rm_monitordatacollectionrules_info, azure_rm_monitordiagnosticsetting,
       azure_rm_monitordiagnosticsetting_info, azure_rm_monitorlogprofile, azure_rm_monitormetricalerts,
       azure_rm_monitormetricalerts_info, azure_rm_monitorscheduledqueryrules, azure_rm_monitorscheduledqueryrules_info,
       azure_rm_networkflowlog, azure_rm_networkflowlog_info, azure_rm_networkwatcher, azure_rm_networkwatcher_info]

tasks:
  - modules: [azure_rm_resourcegroup_info]
    when: {list_resources: [null, false]}
    gives: no-node
    because: Without `list_resources`, it reads only groups, which do not count as nodes.
    result: {changed: false, resourcegroups: [{id: /subscriptions/1/resourceGroups/rg, name: rg}]}
  - modules: [azure_rm_deployment]
    when: {state: [null, present], wait_for_deployment_completion: false}
    gives: unnamed
    because: If the task does not wait for the deployment, its result names none of the deployed resources.
    result: {changed: true, deployment: {name: site, group_name: rg, id: null, instances: null}}
  - modules: [azure_rm_deployment]
    when: {state: [null, present]}
    gives: varies
    because: Of the resources that a template deploys, the result names only the machines that have a public address.

  # These two call any address of the API, so only the commonest types are decided.
  - modules: [azure_rm_resource, azure_rm_resource_info]
    when:
      url: null
      subresource: null
      state: [null, present]
      method: [null, get, put]
      polling_timeout: null
      provider: &providers [compute, containerservice, network, sql, storage, web]
      resource_type: &types
        [applicationgateways, disks, loadbalancers, managedclusters, networksecuritygroups, routetables, servers, sites,
         storageaccounts, virtualmachines, virtualmachinescalesets, virtualnetworks]
    gives: node
  - modules: [azure_rm_resource]
    when: {url: null, state: absent, idempotency: [null, false], provider: *providers, resource_type: *types}
    gives: unnamed
    because: &removal The result of a removal does not name the resource.
    result: {changed: true, response: null}
  - modules: [azure_rm_resource, azure_rm_resource_info]
    gives: varies
    because: It counts only if Azure answers with the id of a node or of a part of one.

  - modules:
      [azure_rm_aksagentpool, azure_rm_cdnprofile, azure_rm_functionapp, azure_rm_sqlmidblongtermretentionpolicy,
       azure_rm_sqlmidbshorttermretentionpolicy, azure_rm_virtualmachineextension, azure_rm_virtualnetworkpeering,
       azure_rm_webappslot]
    when: {state: [null, present]}
    gives: varies
    because: The result names the resource only when the task creates or updates it.
  - {modules: [azure_rm_mysqlserver], when: {restarted: true}, gives: node}
  - modules: [azure_rm_notificationhub]
    when: {name: null}
    gives: unnamed
    because: The result does not include a namespace's id.
    result: {changed: true, state: {name: push}}
  - modules:
      [azure_rm_ml_online_deployment, azure_rm_ml_online_deployment_info, azure_rm_ml_online_endpoint,
       azure_rm_ml_online_endpoint_info]
    when: {local: true}
    gives: unnamed
    because: A local endpoint runs in Docker, and the result has no id for it.
  - modules: [azure_rm_backupazurevm]
    gives: varies
    because: The result names the vault only if Azure answers with the protected item.

  # These return the resource as it was before its removal.
  - modules:
      [azure_rm_afdendpoint, azure_rm_afdorigin, azure_rm_afdorigingroup, azure_rm_afdroute, azure_rm_afdrules,
       azure_rm_afdruleset, azure_rm_appserviceplan, azure_rm_arcmachineextensions, azure_rm_autoscale,
       azure_rm_cdnprofile, azure_rm_dnszone, azure_rm_expressroute, azure_rm_localnetworkgateway,
       azure_rm_privatednszone, azure_rm_rediscache, azure_rm_rediscachefirewallrule, azure_rm_route,
       azure_rm_routetable, azure_rm_subnet, azure_rm_trafficmanagerendpoint, azure_rm_trafficmanagerprofile,
       azure_rm_virtualmachinescalesetinstance, azure_rm_virtualnetwork, azure_rm_virtualnetworkgateway,
       azure_rm_virtualnetworkgatewayconnection, azure_rm_virtualnetworkgatewaynatrule, azure_rm_virtualnetworkpeering,
       azure_rm_webapp]
    gives: node
  # With machines named, it only detaches the disks.
  - {modules: [azure_rm_multiplemanageddisks], when: {managed_by_extended: '*'}, gives: node}
  - modules: [azure_rm_batchaccountpool, azure_rm_mysqlflexibleserver]
    when: {state: absent}
    gives: varies
    because: The result names the resource only if Azure has not finished removing it.
  - modules:
      [azure_rm_mariadbconfiguration, azure_rm_mysqlconfiguration, azure_rm_postgresqlconfiguration,
       azure_rm_postgresqlflexibleconfiguration]
    when: {state: absent}
    gives: varies
    because: The result names the server only if the setting already has its default value.
  - {when: {state: absent}, gives: unnamed, because: *removal}
