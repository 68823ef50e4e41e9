#include "analysis/base/error.h"
#include "analysis/base/text.h"
#include "analysis/base/version.h"
#include "analysis/base/versions.h"
#include "analysis/io/audio/tags/tag_names.h"
#include "analysis/io/text/json.h"
#include "analysis/io/text/text_file.h"
#include "analysis/io/tracks/marker_file.h"
#include "analysis/io/tracks/pitch_points.h"
#include "analysis/pipeline/album/album.h"
#include "analysis/pipeline/all_settings.h"
#include "analysis/pipeline/project/fields.h"
#include "analysis/pipeline/project/saved_side.h"
#include "analysis/pitch/melody/tracker.h"
#include "analysis/transform/transformation.h"

namespace fs = std::filesystem;

namespace recitar {
namespace {

std::string wordAt(const JsonField& field)
{
    return lowerCase(trimmed(field.text()));
}

/// A time or a frequency, or `otherwise` if the field is absent.
double amountAt(const JsonField& field, std::optional<double> otherwise = {})
{
    const double value = otherwise && !field ? *otherwise : field.number();
    if (value < 0 || value > 1e7) {
        throw Error('"' + field.path() + "\" cannot be " + formatNumber(value));
    }
    return value;
}

void checkVersion(const std::string& what, double found, double newest)
{
    if (found > newest) {
        throw Error("has " + what + " " + formatNumber(found) + ", but Recitar " +
                    std::string(version()) + " reads only up to version " + formatNumber(newest) +
                    "; it needs a newer Recitar");
    }
    if (found < 1) {
        throw Error("there is no " + what + " " + formatNumber(found));
    }
}

void readSetting(const JsonField& field, const Setting& setting, const fs::path& folder,
                 Settings& settings)
{
    const std::string text = field.isNumber() ? formatNumber(field.number()) : field.text();
    if (setting.kind == Setting::Kind::Path) {
        settings.set(setting, text.empty() ? text : restoredPath(text, folder).string());
    } else if (setting.kind == Setting::Kind::Text) {
        settings.set(setting, text);
    } else if (const auto spelled = parseDecimal(trimmed(text))) {
        if (setting.scope == Setting::Scope::Version) {
            checkVersion(std::string(setting.name), *spelled, setting.maximum);
        }
        settings.set(setting, *spelled);
    } else {
        settings.set(setting, lowerCase(trimmed(text)));
    }
}

Settings settingsAt(const JsonField& object, const fs::path& folder,
                    std::vector<std::string>& warnings)
{
    Settings settings;
    for (const Setting& setting : allSettings()) {
        if (!setting.inOlderProjects.empty()) {
            settings.set(setting, setting.inOlderProjects);
        }
    }
    for (const auto& [name, field] : object.members()) {
        const auto setting = std::ranges::find(allSettings(), name, &Setting::name);
        if (setting != allSettings().end()) {
            readSetting(field, *setting, folder, settings);
        } else {
            warnings.push_back("the setting " + inQuotes(name) + " is unknown, and is ignored");
        }
    }
    return settings;
}

/// What `read` makes of each object of a list. An error says which of them it is about.
template <typename Value>
std::vector<Value> listAt(const JsonField& list, const std::string& what,
                          Value (*read)(const JsonField&))
{
    std::vector<Value> values;
    for (const JsonField& object : list.objects()) {
        try {
            values.push_back(read(object));
        } catch (const Error& error) {
            throw Error(what + ' ' + std::to_string(values.size() + 1) + ": " + error.what());
        }
    }
    return values;
}

EnvelopeEdit envelopeEditAt(const JsonField& object)
{
    EnvelopeEdit edit{amountAt(object["from_s"]), amountAt(object["to_s"])};
    for (const JsonField& point : object["points"].objects()) {
        edit.points.push_back(
            {amountAt(point["from_hz"]), amountAt(point["to_hz"]), point["gain_db"].number()});
    }
    checkEnvelopeEdit(edit);
    return edit;
}

miller::PhraseFade fadeAt(const JsonField& object)
{
    const miller::PhraseFade fade{amountAt(object["from_s"]), amountAt(object["to_s"]),
                                  amountAt(object["in_s"]), amountAt(object["out_s"])};
    if (fade.toSeconds < fade.fromSeconds) {
        throw Error("its phrase ends before it begins");
    }
    if (std::max(fade.inSeconds, fade.outSeconds) > miller::longestFadeSeconds) {
        throw Error("it cannot be longer than " + formatNumber(miller::longestFadeSeconds) + " s");
    }
    return fade;
}

Voice voiceAt(const JsonField& object)
{
    if (object["step_s"].number() != frameSeconds) {
        throw Error('"' + object["step_s"].path() + "\" must be " + formatNumber(frameSeconds));
    }
    const std::string classes = lowerCase(object["class"].text());
    const auto column = [&](const char* key) {
        std::vector<float> values = object[key].numbers();
        if (values.size() != classes.size()) {
            throw Error('"' + object[key].path() + "\" has " + std::to_string(values.size()) +
                        " frames, but \"" + object["class"].path() + "\" has " +
                        std::to_string(classes.size()));
        }
        return values;
    };
    const auto pitches = column("f0_hz");
    const auto confidences = column("confidence");
    const auto manual = column("manual");
    PitchTrack track(classes.size());
    for (Index i = 0; i < std::ssize(track); ++i) {
        const auto fail = [i](const std::string& cause) {
            throw Error("frame " + std::to_string(i) + ", at " + formatNumber(frameTime(i), 3) +
                        " s: " + cause);
        };
        const std::size_t letter = classLetters.find(classes[i]);
        if (letter == std::string_view::npos) {
            fail("the class must be v, u or s");
        }
        track[i] = {.voicing = static_cast<Voicing>(letter),
                    .confidence = confidences[i],
                    .manual = manual[i] != 0};
        track[i].pitchHz = track[i].voiced() ? pitches[i] : 0;
        if (track[i].voiced() && pitches[i] < lowestPitchHz) {
            fail("a pitch of " + formatFloat(pitches[i]) + " Hz is too low for a voiced frame");
        }
        if (confidences[i] < 0 || confidences[i] > 1) {
            fail("the confidence must be from 0 to 1");
        }
    }
    const auto isOn = [&](const char* key) { return object[key] && wordAt(object[key]) != "off"; };
    const bool pending = track.empty() || isOn("pending");
    const double gainDb = object["gain_db"] ? object["gain_db"].number() : 0;
    if (gainDb < Voice::leastGainDb || gainDb > Voice::mostGainDb) {
        throw Error('"' + object["gain_db"].path() + "\" must be from " +
                    formatNumber(Voice::leastGainDb) + " to " + formatNumber(Voice::mostGainDb));
    }
    return {std::make_shared<const PitchTrack>(std::move(track)),
            pending,
            listAt(object["envelope_edits"], "envelope edit", envelopeEditAt),
            listAt(object["fades"], "fade", fadeAt),
            object["name"] ? asOneLine(object["name"].text()) : "",
            gainDb,
            isOn("solo"),
            isOn("instrument")};
}

/// Formats 1 and 2 have a track in place of the list.
std::vector<Voice> voicesOf(const JsonField& root)
{
    if (!root["voices"]) {
        return {voiceAt(root["track"])};
    }
    const std::vector<JsonField> listed = root["voices"].objects();
    if (listed.empty() || listed.size() > mostVoices) {
        throw Error("has " + counted(std::ssize(listed), "voice") + ", but must have from 1 to " +
                    std::to_string(mostVoices));
    }
    std::vector<Voice> voices;
    std::ranges::transform(listed, std::back_inserter(voices), voiceAt);
    return voices;
}

HandRepair::Kind kindNamed(const std::string& name)
{
    std::vector<std::string_view> names;
    for (int place = 0; place <= static_cast<int>(HandRepair::Kind::CutOut); ++place) {
        const auto kind = static_cast<HandRepair::Kind>(place);
        if (names.emplace_back(nameOf(kind)) == lowerCase(trimmed(name))) {
            return kind;
        }
    }
    throw Error("its kind must be " + listAlternatives(names) + ", not " + inQuotes(name));
}

HandRepair repairAt(const JsonField& object)
{
    HandRepair repair{kindNamed(object["kind"].text()), amountAt(object["from_s"]),
                      amountAt(object["to_s"])};
    if (repair.isBox()) {
        repair.lowHz = amountAt(object["low_hz"]);
        repair.highHz = amountAt(object["high_hz"]);
    }
    if (repair.kind == HandRepair::Kind::TurnDown) {
        repair.gainDb = object["gain_db"].number();
    }
    checkRepair(repair);
    return repair;
}

std::vector<Marker> markersAt(const JsonField& list)
{
    std::vector<Marker> markers;
    for (const JsonField& object : list.objects()) {
        const double from = amountAt(object["from_s"]);
        const double to = amountAt(object["to_s"], from);
        if (to < from) {
            throw Error("the marker at " + formatNumber(from) + " s ends before it begins");
        }
        markers.push_back({from, to, object["note"] ? asOneLine(object["note"].text()) : ""});
    }
    std::ranges::sort(markers);
    return markers;
}

TagEdits tagsAt(const JsonField& object, std::vector<std::string>& warnings)
{
    TagEdits tags;
    for (const auto& [name, field] : object.members()) {
        if (name.empty() || name != plainTagName(name)) {
            warnings.push_back("the tag " + inQuotes(name) + " is unknown, and is ignored");
        } else {
            tags[name] = field.isNumber() ? formatNumber(field.number()) : field.text();
        }
    }
    return tags;
}

/// No work is lost with the view, so a faulty one does not keep the project shut.
std::optional<ProjectView> viewAt(const JsonField& object, std::vector<std::string>& warnings)
try {
    ProjectView view;
    for (const auto& [name, member] : viewFields) {
        view.*member = amountAt(object[name], 0);
    }
    return object ? std::optional(view) : std::nullopt;
} catch (const Error& error) {
    warnings.push_back(std::string("the saved view is ignored: ") + error.what());
    return std::nullopt;
}

Comparison comparisonAt(const JsonField& object, const fs::path& folder)
{
    const std::string inUse = wordAt(object["in_use"]);
    if (inUse != "a" && inUse != "b") {
        throw Error(R"("comparison/in_use" must be "A" or "B")");
    }
    std::vector<std::string> toldAlready;
    return {settingsAt(object["other"], folder, toldAlready), inUse == "b"};
}

/// `kind` is "project" or "album", and `format` is what a file of that kind calls itself.
nlohmann::json treeOf(std::string_view text, const std::string& kind, const std::string& format)
{
    // A title may stand above the object.
    const std::size_t brace = text.find_first_of("{[");
    if (brace == std::string_view::npos) {
        throw Error(trimmed(text).empty()
                        ? "is empty"
                        : "is not a Recitar " + kind + ": it holds no JSON object");
    }
    nlohmann::json tree =
        parseJsonTree(std::string(std::ranges::count(text.substr(0, brace), '\n'), '\n')
                          .append(text.substr(brace)));
    if (const JsonField root(tree); !root["format"].isText() || wordAt(root["format"]) != format) {
        throw Error("is not a Recitar " + kind + R"(: it lacks "format": ")" + format + '"');
    }
    return tree;
}

SavedSide sideAt(const JsonField& root, const fs::path& folder)
{
    checkVersion("format version", root["version"].number(), projectVersion);

    SavedSide saved;
    Side& side = saved.side;
    side.audioPath = restoredPath(root["audio"]["path"].text(), folder);
    side.audioHash = lowerCase(root["audio"]["hash"].text());
    side.voices = voicesOf(root);
    side.settings = settingsAt(root["settings"], folder, saved.warnings);
    for (const auto& [key, field] : root["cut"].members()) {
        for (const auto& [name, setting] : cutFields) {
            if (key == name) {
                readSetting(field, *setting, folder, side.settings);
            }
        }
    }
    if (!asksForTransformation(side.settings)) {
        // There is no sound to keep, and so nothing to ask about.
        side.settings.set(transformVersionSetting, transformVersionSetting.initial);
    }
    side.repairs = listAt(root["repairs"], "repair", repairAt);
    side.markers = markersAt(root["markers"]);
    side.tags = tagsAt(root["tags"], saved.warnings);
    if (!root["comparison"].members().empty()) {
        side.comparison = comparisonAt(root["comparison"], folder);
    }
    saved.view = viewAt(root["view"], saved.warnings);
    saved.newerSettings = newerThan(side.settings, allSettings(), [&](const Setting& setting) {
        return static_cast<bool>(root["settings"][std::string(setting.name)]);
    });
    return saved;
}

} // namespace

std::vector<Setting> newerThan(const Settings& settings, std::span<const Setting> declared,
                               const std::function<bool(const Setting&)>& isNamed)
{
    std::vector<Setting> newer;
    std::ranges::copy_if(declared, std::back_inserter(newer), [&](const Setting& setting) {
        return !settings.is(setting, setting.initial) &&
               (setting.scope == Setting::Scope::Version ||
                (!setting.inOlderProjects.empty() && !isNamed(setting)));
    });
    return newer;
}

SavedSide parseSide(std::string_view text, const fs::path& folder)
{
    const nlohmann::json tree = treeOf(text, "project", "recitar");
    return sideAt(JsonField(tree), folder);
}

Album parseAlbum(std::string_view text, const fs::path& folder)
{
    const nlohmann::json tree = treeOf(text, "album", "recitar album");
    const JsonField root(tree);
    checkVersion("format version", root["version"].number(), albumVersion);
    Album album;
    for (const JsonField& object : root["sides"].objects()) {
        AlbumSide side;
        try {
            side = {sideAt(object, folder)};
            if (const JsonField record = object["exported"]) {
                side.exported = {restoredPath(record["path"].text(), folder),
                                 record["digest"].text()};
            }
        } catch (const Error& error) {
            throw Error("side " + std::to_string(album.sides.size() + 1) + ": " + error.what());
        }
        album.insert(album.sides.size(), {&side, 1});
    }
    if (album.sides.empty()) {
        throw Error("lists no sides");
    }
    album.tags = tagsAt(root["tags"], album.sides.front().warnings);
    return album;
}

} // namespace recitar
