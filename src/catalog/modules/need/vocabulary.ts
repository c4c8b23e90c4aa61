// What the names of packages, programs, options and things tell of a module. No collection is named here.

const anyOf = (words: string): RegExp => new RegExp(`^(${words.trim().split(/\s+/).join('|')})$`, 'i');

export const PYTHON_OWN = anyOf(`
  __future__ __main__ _\\w+ abc argparse array ast asyncio atexit base64 binascii bisect builtins bz2 calendar cgi codecs collections
  concurrent configparser contextlib copy crypt csv ctypes c?StringIO c?pickle dataclasses datetime decimal difflib distutils email encodings
  enum errno fcntl filecmp fileinput fnmatch fractions functools gc getpass gettext glob grp gzip hashlib heapq hmac html imp importlib
  inspect io ipaddress itertools json keyword locale logging lzma math mimetypes mmap multiprocessing numbers operator optparse os
  pathlib pipes pkgutil platform plistlib posix posixpath ntpath pprint pty pwd queue random re resource runpy secrets select selectors shlex shutil signal site
  socket spwd sqlite3 ssl stat string struct subprocess sys sysconfig syslog tarfile tempfile termios textwrap threading time tomllib traceback
  types typing unicodedata urllib urlparse uuid venv warnings weakref xml zipfile zlib zoneinfo commands`);

/** Packages that work only on data, or on the machine that they run on. */
export const LOCAL_PACKAGE = anyOf(`
  cryptography OpenSSL bcrypt passlib pyasn1 idna gnupg jks keyring yaml ruamel toml tomli tomlkit lxml defusedxml xmltodict jinja2 markupsafe six
  simplejson jsonschema jsonpatch jmespath deepdiff dateutil pytz netaddr packaging pkg_resources importlib_metadata semantic_version semver
  looseversion typing_extensions backports zstandard psutil pexpect selinux seobject semanage sepolicy dbus gi systemd dnf libdnf5? yum rpm apt apt_pkg
  aptsources portage firewall pycdlib distro SSSDConfig xattr magic augeas blivet pyudev parted netifaces pyroute2 configobj chardet textfsm ttp jxmlease
  rhsm subscription_manager debian pip setuptools legacycrypt`);

/** Imports that connect to nothing, though their package can. */
export const INERT_IMPORT = /^(requests|urllib3)\.(\w+\.)*exceptions\b|^paramiko\.config\b/;

/** Programs that manage their own host, though they may fetch from elsewhere or take a login. */
export const HOST_PROGRAM = anyOf(`
  apt(-\\w+)? dpkg dnf yum rpm zypper pacman(-key)? pkg apk brew choco snap flatpak subscription-manager nmcli sysrc systemctl homectl supervisorctl
  rabbitmqctl ejabberdctl rsync`);

export const DATABASE_DRIVER = anyOf(`
  psycopg2? pg8000 pymysql MySQLdb mysql mariadb pymongo bson redis valkey influxdb\\w* clickhouse\\w* cassandra pymssql pyodbc sqlalchemy cx_Oracle oracledb
  ldap3? ldif pika kafka confluent_kafka elasticsearch\\w* opensearchpy etcd3? kazoo consul aerospike vertica_python neo4j couchdb riak memcache`);

/** Kits for a cloud, a hypervisor's manager, a cluster or a BMC. An import of one needs no other evidence. */
export const REMOTE_SDK = anyOf(`
  boto3? botocore azure\\w* msrest\\w* msgraph google googleapiclient libcloud openstack shade novaclient pyVmomi pyVim vmware kubernetes openshift ovirtsdk4?
  proxmoxer XenAPI pyone hcloud linode\\w* digitalocean oci ibm_\\w+ footmark aliyunsdk\\w* packet SoftLayer ovh pyghmi redfish hpilo hpe?OneView imcsdk ucsmsdk
  omsdk zhmcclient pulumi ec2 aws gcp\\w* k8s`);

export const NETWORK_CLIENT =
  /^(requests\w*|httpx|aiohttp|urllib3|urllib2|httplib2?|pycurl|grpc|suds|zeep|xmlrpc\w*|paramiko|netmiko|ncclient|pysnmp|telnetlib|ftplib|smtplib|websockets?)\b|\b(urllib\.request|urllib_request|http\.client|http_client|xmlrpc_client)\b|^ansible\.module_utils\.urls\.(?!generic_urlparse)/;
export const NETWORK_CALL =
  /(^|\.)(fetch_url|open_url|urlopen|SSHClient)$|^(socket\.)?create_connection$|^socket\.socket$|^(Invoke-(RestMethod|WebRequest|WithWebRequest)|Get-Ansible(Windows)?WebRequest)$/;

/** Programs that talk to a cloud, a cluster or a BMC. */
export const REMOTE_PROGRAM = anyOf(`
  aws az gcloud gsutil govc ovftool terraform tofu terragrunt pulumi packer serverless kubectl oc virtctl eksctl rosa openstack doctl ibmcloud hcloud oci
  heroku flyctl nomad ipmitool racadm ilorest naviseccli xcli pvesh`);
export const REMOTE_CMDLET =
  /^\w+-(Az[A-Z]|AzureRm|AWS|EC2|S3[A-Z]|VIServer|SC[A-Z]|Mg[A-Z]|AD[A-Z][a-z]|GP[OLR]|Ucs)|^(New|Enter)-PSSession$/;

/** What runs containers, jails or virtual machines. */
export const RUNTIME = anyOf(`
  docker docker-compose podman buildah skopeo nerdctl crictl runc lx[cd](-\\w+)? pylxd incus libvirt virsh virt-\\w+ qemu-system\\S* qm pct xe xl vagrant VBoxManage
  vmrun multipass machinectl systemd-nspawn jail jexec iocage bastille ezjail-admin bhyve\\w* vmadm vmctl vzctl zoneadm zonecfg helm Hyper-V wsl`);
export const RUNTIME_CMDLET = /^\w+-(VM|VHD|Container)/;

/** What a runtime keeps on its own host. */
export const OF_RUNTIME_HOST = anyOf(`
  images? volumes? net networks? pools? storage secrets? config plugins? log(in|out) repo(sitory)? registry pull template search tag save load import
  context connection host system profile switch vswitch vhd`);

export const WORKLOAD = anyOf(`
  containers? pods? jails? vms? guests? virtualmachines? droplets? vps lpars? hypervisors? esxi kvm k8s kube kubernetes`);
export const WORKLOAD_PHRASE =
  /\b(virtual machines?|VMs?|(?<!(storage|certificate|key|LUKS|encrypted|bootable|AD) )containers?|pods?|jails?|kubernetes|(solaris|smartos) zones?|guest domains?)\b/i;

/** Things that may be nodes, though a module reaches them through a service of its own host. */
export const MAY_BE_NODE = anyOf(
  `instances? nodes? servers? hosts? systems? devices? machines? zones? jobs? stacks? apps? buckets? switch(es)? routers? domains?`,
);
export const REMOTE_PHRASE =
  /\b(cloud(?!-init)|remote devices?|REST API|BMC|iLO|iDRAC|IPMI|out-of-band|data ?cent(er|re)|storage arrays?|tenants?)\b/i;
export const CONTROLLER_PHRASE =
  /manager\b|\b(controllers?|orchestrat\w+|management|mgmt|panorama|cloud|fabric)\b|center\b/i;

/** Options that say where the module is to connect. */
export const ENDPOINT_OPTION =
  /^((\w+_)?(host|hostname|server|endpoint|endpoints|url|uri|baseuri|fqdn)|(\w+_)?(server|host|management|mgmt|controller|device|target|array|cluster|bmc|ilo|idrac|\w*sphere\w*)_?(ip|addr|address|name)|\w+_ip|ip|ip_?address|provider|sql_instance|computer_?name|kubeconfig)$/;
/** Those of them that can only mean the service. */
export const SERVICE_OPTION = /(^|_)(api|server|base|auth|login)_?(url|uri|endpoint|host|hostname)$/;
/** Those of them that as often describe the resource. */
export const RESOURCE_ADDRESS_OPTION = /^(\w+_)?ip$|^ip_?address$|^(url|uri|fqdn)$/;
export const LOCAL_ENDPOINT = /^(\w+:\/\/)?(localhost|127\.0\.0\.1|\[?::1\]?)\b|^(unix:|ldapi:|\/)|^\w+:\/\/\//;
/** Options that only a provider's account has. */
export const ACCOUNT_OPTION =
  /^(\w+_)?(api_?(key|token|secret|user|password|url|host)|(access|secret)_(key|token)|access_key_id|auth_(token|url|kind)|client_(id|secret)|bearer_token|oauth\w*|subscription_id|tenant(_id)?|region|availability_zone|datacenter|service_account_\w+|token)$/;
export const LOGIN_OPTION = /^(?!(url|proxy|client_cert)_)(\w+_)?(pass(word|wd)?|credentials?|auth)$/;
/** Options that name a file or package of the host. */
export const FILE_OPTION =
  /^(dest|destination|path|\w*_?(dir|directory|home)|keystore_path|chroot|executable|install_\w+)$/;

export const RUNS_COMMANDS =
  /(^|\.)(run_command|get_bin_path|Popen|check_output|_low_level_execute_command|_execute_module)$|^subprocess\.|^os\.(system|popen)$/;
export const USES_FILES =
  /^(open|os\.(path\.(exists|isfile|isdir)|makedirs|mkdir|remove|unlink|listdir|walk|stat|chmod|rename)|shutil\.\w+|glob\.glob|(codecs|io|gzip|tarfile)\.open|Path|(Test-Path|(Get|Set)-Content|(New|Move|Copy)-Item))$|\.(atomic_move|backup_local|load_file_common_arguments|set_fs_attributes_if_different|(read|write)_(text|bytes))$/;
