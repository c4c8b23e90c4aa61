"""Prints what moto holds, asked with boto3: moto_census.py URL REGION..."""
import json
import sys

import boto3

url, *regions = sys.argv[1:]
held = {}


def hold(kind, name, implicit=False):
    """An implicit resource is one that AWS makes along with another, such as a VPC's main route table."""
    held[name] = {"kind": kind, "name": name, "implicit": implicit}


for region in regions:
    ec2, ecr, elb, rds, route53, s3, sns, sqs = (
        boto3.client(service, region_name=region, endpoint_url=url)
        for service in ("ec2", "ecr", "elbv2", "rds", "route53", "s3", "sns", "sqs")
    )
    for each in ec2.describe_vpcs()["Vpcs"]:
        hold("vpc", each["VpcId"], each["IsDefault"])
    for each in ec2.describe_subnets()["Subnets"]:
        hold("subnet", each["SubnetId"], each["DefaultForAz"])
    for each in ec2.describe_internet_gateways()["InternetGateways"]:
        hold("gateway", each["InternetGatewayId"])
    for each in ec2.describe_route_tables()["RouteTables"]:
        hold("router", each["RouteTableId"], any(link["Main"] for link in each["Associations"]))
    for each in ec2.describe_security_groups()["SecurityGroups"]:
        hold("firewall", each["GroupId"], each["GroupName"] == "default")
    for reservation in ec2.describe_instances()["Reservations"]:
        for each in reservation["Instances"]:
            hold("virtual_machine", each["InstanceId"])
    for each in ec2.describe_volumes()["Volumes"]:
        # No task makes or lists an instance's root disk.
        if not any(link["Device"] == "/dev/sda1" for link in each["Attachments"]):
            hold("block_storage", each["VolumeId"])
    for each in elb.describe_load_balancers()["LoadBalancers"]:
        hold("load_balancer", each["LoadBalancerArn"])
    for each in s3.list_buckets()["Buckets"]:
        hold("object_storage", "arn:aws:s3:::" + each["Name"])
    for each in route53.list_hosted_zones()["HostedZones"]:
        hold("dns_service", each["Id"].lstrip("/"))
    for each in sqs.list_queues().get("QueueUrls", []):
        hold("message_queue", sqs.get_queue_attributes(QueueUrl=each, AttributeNames=["All"])["Attributes"]["QueueArn"])
    for each in sns.list_topics()["Topics"]:
        hold("message_queue", each["TopicArn"])
    for each in ecr.describe_repositories()["repositories"]:
        hold("container_registry", each["repositoryArn"])
    for each in rds.describe_db_clusters()["DBClusters"]:
        hold("database_relational", each["DbClusterResourceId"])

print(json.dumps(list(held.values())))
