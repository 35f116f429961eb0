#include "formats/headings.hpp"

#include <algorithm>
#include <map>

namespace wdmsweep {
namespace {

/// Whether `word` is one of the space-separated `words`.
bool among(std::string_view words, std::string_view word) {
  for (std::size_t at = 0; at < words.size();) {
    const std::size_t end = std::min(words.find(' ', at), words.size());
    if (words.substr(at, end - at) == word) return true;
    at = end + 1;
  }
  return false;
}

constexpr std::string_view kSources =
    "source src from origin start node1 nodea fromnode sourcenode sitea city1 citya aend srcnode "
    "sourceid origem origen origine quelle sorgente ingress";
constexpr std::string_view kTargets =
    "target dst dest destination to end node2 nodeb nodez tonode targetnode destinationnode siteb "
    "city2 cityb bend zend dstnode destnode targetid destinationid destino destinazione ziel "
    "egress";
constexpr std::string_view kLengths =
    "length len distance dist linklength linkdistance fiberlength fibrelength edgelength distancia "
    "distância distanza comprimento longitud longueur lunghezza entfernung distanz länge laenge";
constexpr std::string_view kTraffic =
    "traffic demand demands volume erlang erlangs load requests lightpaths demandvalue trafego "
    "tráfego demanda";

/// The words of a text, in lower case. A capital after a small letter starts a word.
Words words_of(std::string_view text) {
  std::string spaced;
  for (std::size_t i = 0; i < std::min<std::size_t>(text.size(), 300); ++i) {
    if (i > 0 && text[i] >= 'A' && text[i] <= 'Z' && text[i - 1] >= 'a' && text[i - 1] <= 'z')
      spaced += ' ';
    spaced +=
        std::string_view("_-()[]<>.,:;/=#\t").find(text[i]) == std::string::npos ? text[i] : ' ';
  }
  Words words = split_at(spaced, ' ');
  std::erase(words, "");
  for (std::string& word : words) word = keyword(word);
  return words;
}

std::string unit_named(const std::string& word) {
  if (among("km kms kilometre kilometres kilometer kilometers", word)) return "km";
  if (among("m metre metres meter meters metros", word)) return "m";
  return among("mi mile miles", word) ? "mi" : "";
}

std::string joined(const Words& words) {
  std::string text;
  for (const std::string& word : words) text += word;
  return text;
}

/// The heading as one word, without a unit of length at its end; and that unit.
std::pair<std::string, std::string> name_and_unit(std::string_view heading) {
  Words words = words_of(heading);
  if (joined(words) == "lengthkm" || joined(words) == "distancekm" || joined(words) == "distkm" ||
      joined(words) == "lengthinkm")
    return {"length", "km"};
  const std::string unit = words.empty() ? "" : unit_named(words.back());
  if (!unit.empty()) words.pop_back();
  if (!unit.empty() && !words.empty() && among("in em en", words.back())) words.pop_back();
  return {joined(words), unit};
}

}  // namespace

const Words& column_words() {
  static const Words kWords{"source",  "target",  "km",        "fibers",        "weight",   "id",
                            "arrival", "holding", "departure", "bidirectional", "bit_rate", "skip"};
  return kWords;
}

const Words& unit_words() {
  static const Words kWords{"km", "m", "mi"};
  return kWords;
}

double in_km(double length, const std::string& unit) {
  return unit == "m" ? length / 1000 : unit == "mi" ? length * 1.609344 : length;
}

std::string meaning_of(std::string_view heading) {
  static const std::map<std::string, std::string_view> kOthers{
      {"fibers", "fibers fibres fibras fasern numfibers nfibers fibercount"},
      {"weight", "weight weights value peso gewicht poids cost"},
      {"id", "id index idx no nr link linkid linkno edge edgeid request requestid demandid"},
      {"arrival", "arrival arrivaltime arrivals time starttime"},
      {"holding", "holding holdingtime duration holdtime servicetime"},
      {"departure", "departure departuretime endtime"},
      {"bidirectional", "bidirectional bidir duplex twoway"},
      {"bit_rate", "bitrate bitrategbps bitrategbs rate gbps gbs bandwidth bandwidthgbps"}};
  const auto [name, unit] = name_and_unit(heading);
  if (among(kLengths, name) || unit == "km" || (name.empty() && unit == "mi")) return "km";
  Words words = words_of(heading);
  if (words.size() > 1 && among("s sec ms h min", words.back())) words.pop_back();
  const std::string word = joined(words);
  if (among(kSources, word) || among("von de da", word)) return "source";
  if (among(kTargets, word) || among("nach vers para", word)) return "target";
  if (among(kTraffic, word)) return "weight";
  for (const auto& [meaning, known] : kOthers) {
    if (among(known, word)) return meaning;
  }
  return heading == "#" ? "id" : "";
}

bool plainly_names_an_end(std::string_view heading) {
  const std::string word = joined(words_of(heading));
  return among(kSources, word) || among(kTargets, word);
}

bool names_traffic(std::string_view heading) {
  const Words words = words_of(heading);
  return (!words.empty() && among(kTraffic, words.front())) || meaning_of(heading) == "bit_rate";
}

std::string unit_of_heading(std::string_view heading) {
  return name_and_unit(heading).second;
}

std::string unit_in_legend(std::string_view line) {
  const Words words = words_of(line);
  const auto introduces_unit = [](const std::string& word) {
    return among(kLengths, word) || among("lengths distances unit units", word);
  };
  const auto start = std::ranges::find_if(words, introduces_unit);
  for (auto word = start; word != words.end() && word - start <= 4; ++word) {
    const bool bare_letter = *word == "m" && word - start > 1 && word[-1] != "in";
    if (!unit_named(*word).empty() && !bare_letter) return unit_named(*word);
  }
  return "";
}

}  // namespace wdmsweep
