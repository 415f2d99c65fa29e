// Loads a NodeSet into node-opcua's address space, with no server, and prints as JSON what browsing the device finds.
"use strict";
const { AddressSpace } = require("node-opcua-address-space");
const { generateAddressSpace } = require("node-opcua-address-space/nodeJS");
const { nodesets } = require("node-opcua-nodesets");

const valueOf = (node) => node.readValue().value.value;

function describe(space, variable) {
    const properties = variable.getProperties().map((property) => [property.browseName.name, valueOf(property)]);
    return {
        type: variable.typeDefinitionObj.browseName.name,
        dataType: space.findNode(variable.dataType).browseName.name,
        access: [variable.accessLevel, variable.userAccessLevel],
        label: variable.displayName[0].text,
        value: valueOf(variable),
        ...Object.fromEntries(properties),
    };
}

function unfold(folder) {
    const isFolder = (node) => node.typeDefinitionObj.browseName.name === "FolderType";
    return Object.fromEntries(
        folder.getFolderElements().map((node) => [node.browseName.name, isFolder(node) ? unfold(node) : null]));
}

async function main() {
    const space = AddressSpace.create();
    await generateAddressSpace(space, [nodesets.standard, process.argv[2]]);
    const device = space.rootFolder.objects.getFolderElements().find((node) => node.nodeId.namespace === 1);
    const variables = device.getComponentByName("Variables", 1).getComponents();
    console.log(JSON.stringify({
        device: device.browseName.name,
        manufacturer: valueOf(device.getPropertyByName("Manufacturer", 1)).text,
        variables: Object.fromEntries(variables.map((node) => [node.browseName.name, describe(space, node)])),
        menus: unfold(device.getComponentByName("Menus", 1)),
    }));
    space.dispose();
}

main();
