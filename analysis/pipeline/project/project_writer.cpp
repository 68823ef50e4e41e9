#include "analysis/base/text.h"
#include "analysis/io/tracks/pitch_points.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/project/fields.h"
#include "analysis/pipeline/project/saved_side.h"

#include <nlohmann/json.hpp>

namespace fs = std::filesystem;

namespace recitar {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// A whole number gets no decimal point.
OrderedJson jsonNumber(double value)
{
    const bool whole = value == std::round(value) && std::abs(value) < 1e15;
    return whole ? OrderedJson(static_cast<std::int64_t>(value)) : OrderedJson(value);
}

OrderedJson jsonOf(const Setting& setting, const Settings& settings, const fs::path& folder)
{
    const std::string text = settings.text(setting);
    if (setting.kind == Setting::Kind::Path) {
        return text.empty() ? text : storedPath(text, folder);
    }
    const bool numeric =
        setting.kind == Setting::Kind::Number || setting.kind == Setting::Kind::Integer;
    const std::optional<double> number = numeric ? parseNumber(text) : std::nullopt;
    return number ? jsonNumber(*number) : OrderedJson(text);
}

/// Defaults are written too, so that a later change of one does not change the project.
OrderedJson jsonOf(const Settings& settings, const fs::path& folder)
{
    OrderedJson object;
    for (const Setting& setting : allSettings()) {
        object[std::string(setting.name)] = jsonOf(setting, settings, folder);
    }
    for (const auto& [key, end] : cutFields) {
        object.erase(std::string(end->name));
    }
    return object;
}

OrderedJson jsonOf(const EnvelopeEdit& edit)
{
    OrderedJson object{{"from_s", jsonNumber(edit.fromSeconds)},
                       {"to_s", jsonNumber(edit.toSeconds)}};
    for (const EnvelopePoint& point : edit.points) {
        object["points"].push_back({{"from_hz", jsonNumber(point.fromHz)},
                                    {"to_hz", jsonNumber(point.toHz)},
                                    {"gain_db", jsonNumber(point.gainDb)}});
    }
    return object;
}

OrderedJson jsonOf(const Voice& voice)
{
    // With no more digits than a float has.
    const auto briefly = [](float value) {
        return jsonNumber(parseNumber(formatFloat(value)).value_or(0));
    };
    std::string classes;
    OrderedJson::array_t pitches;
    OrderedJson::array_t confidences;
    OrderedJson::array_t manual;
    for (const PitchFrame& frame : *voice.track) {
        classes += classLetters[static_cast<std::size_t>(frame.voicing)];
        pitches.push_back(
            briefly(frame.voiced() ? std::max<float>(frame.pitchHz, lowestPitchHz) : 0));
        confidences.push_back(briefly(std::clamp(frame.confidence, 0.0F, 1.0F)));
        manual.emplace_back(frame.manual ? 1 : 0);
    }
    OrderedJson object{{"name", voice.name},
                       {"gain_db", jsonNumber(voice.gainDb)},
                       {"solo", voice.solo},
                       {"instrument", voice.isInstrument},
                       {"pending", voice.pending},
                       {"step_s", frameSeconds},
                       {"class", classes},
                       {"f0_hz", std::move(pitches)},
                       {"confidence", std::move(confidences)},
                       {"manual", std::move(manual)}};
    for (const EnvelopeEdit& edit : voice.envelopeEdits) {
        object["envelope_edits"].push_back(jsonOf(edit));
    }
    for (const miller::PhraseFade& fade : voice.fades) {
        object["fades"].push_back({{"from_s", jsonNumber(fade.fromSeconds)},
                                   {"to_s", jsonNumber(fade.toSeconds)},
                                   {"in_s", jsonNumber(fade.inSeconds)},
                                   {"out_s", jsonNumber(fade.outSeconds)}});
    }
    return object;
}

OrderedJson jsonOf(const HandRepair& repair)
{
    OrderedJson object{{"kind", nameOf(repair.kind)},
                       {"from_s", jsonNumber(repair.fromSeconds)},
                       {"to_s", jsonNumber(repair.toSeconds)}};
    if (repair.isBox()) {
        object["low_hz"] = jsonNumber(repair.lowHz);
        object["high_hz"] = jsonNumber(repair.highHz);
    }
    if (repair.kind == HandRepair::Kind::TurnDown) {
        object["gain_db"] = jsonNumber(repair.gainDb);
    }
    return object;
}

/// The library gives each number of a list a line of its own, which would treble the file.
std::string withNumbersInRows(std::string_view text)
{
    constexpr int numbersInRow = 20;
    std::string rows;
    for (int inRow = 0; !text.empty();) {
        const std::string_view line = text.substr(0, text.find('\n', 1));
        const std::string_view bare = line.substr(line.find_first_not_of("\n "));
        inRow = bare.front() >= '0' && bare.front() <= '9' ? inRow % numbersInRow + 1 : 0;
        rows += inRow > 1 ? bare : line;
        text.remove_prefix(line.size());
    }
    return rows + '\n';
}

std::string textOf(const OrderedJson& root)
{
    return withNumbersInRows(root.dump(2, ' ', false, OrderedJson::error_handler_t::replace));
}

OrderedJson jsonOf(const SavedSide& saved, const fs::path& folder)
{
    const Side& side = saved.side;
    OrderedJson root{
        {"format", "recitar"},
        {"version", projectVersion},
        {"audio", {{"path", storedPath(side.audioPath, folder)}, {"hash", side.audioHash}}},
        {"settings", jsonOf(side.settings, folder)}};
    for (const Voice& voice : side.voices) {
        root["voices"].push_back(jsonOf(voice));
    }
    for (const HandRepair& repair : side.repairs) {
        root["repairs"].push_back(jsonOf(repair));
    }
    for (const Marker& marker : side.markers) {
        root["markers"].push_back({{"from_s", jsonNumber(marker.fromSeconds)},
                                   {"to_s", jsonNumber(marker.toSeconds)},
                                   {"note", marker.note}});
    }
    for (const auto& [key, end] : cutFields) {
        if (!side.settings.is(*end, end->initial)) {
            root["cut"][key] = jsonOf(*end, side.settings, folder);
        }
    }
    for (const auto& [name, text] : side.tags) {
        root["tags"][name] = text;
    }
    if (saved.view) {
        for (const auto& [key, member] : viewFields) {
            root["view"][key] = jsonNumber(std::max(*saved.view.*member, 0.0));
        }
    }
    if (side.comparison) {
        root["comparison"] = {{"in_use", side.comparison->usingB ? "B" : "A"},
                              {"other", jsonOf(side.comparison->other, folder)}};
    }
    return root;
}

} // namespace

std::string sideAsJson(const SavedSide& saved, const fs::path& folder)
{
    return textOf(jsonOf(saved, folder));
}

std::string albumAsJson(const Album& album, const fs::path& folder)
{
    OrderedJson root{{"format", "recitar album"}, {"version", albumVersion}, {"tags", album.tags}};
    for (const AlbumSide& side : album.sides) {
        OrderedJson object = jsonOf(side, folder);
        if (const auto& [file, digest] = side.exported; !file.empty()) {
            object["exported"] = {{"path", storedPath(file, folder)}, {"digest", digest}};
        }
        root["sides"].push_back(std::move(object));
    }
    return textOf(root);
}

} // namespace recitar
