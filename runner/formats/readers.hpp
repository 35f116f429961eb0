// One reader for each family of network files. network_file.cpp chooses among them.
#pragma once

#include "formats/network_builder.hpp"
#include "support/text_file.hpp"

namespace wdmsweep {

void read_native(const TextFile& file, NetworkBuilder& builder);
void read_sndlib_native(const TextFile& file, NetworkBuilder& builder);
void read_gml(const TextFile& file, NetworkBuilder& builder);
/// GraphML, SNDlib XML and Net2Plan.
void read_xml(const TextFile& file, NetworkBuilder& builder);
/// Node-link, Flex Net Sim and GNPy. Returns false, having read nothing, for our own format.
bool read_json(const TextFile& file, NetworkBuilder& builder);
void read_edge_list(const TextFile& file, NetworkBuilder& builder);

}  // namespace wdmsweep
