// A program written against the release 44aad02, which uses what has become a front since. It is
// built against the installed library alone, and must never be brought up to date.
#include <analysis/envelope/surface.h>
#include <analysis/io/text/flat_json.h>
#include <analysis/pipeline/all_settings.h>
#include <analysis/pipeline/batch/restore_files.h>
#include <analysis/pipeline/export.h>
#include <analysis/pipeline/found.h>
#include <analysis/pipeline/project/project_text.h>
#include <analysis/pipeline/stem_files.h>
#include <analysis/pipeline/transformer.h>
#include <analysis/track/speed.h>

#include <iostream>

using namespace recitar;

namespace {

void require(bool holds, const char* what)
{
    if (!holds) {
        throw std::runtime_error(std::string("wrong: ") + what);
    }
}

Settings with(Settings settings, const char* name, const char* value)
{
    settings.set(settingNamed(name), value);
    return settings;
}

void renders(const Chain& chain)
{
    const auto renderer = chain.renderer()->keepingStemsIn(nullptr);
    const SampleRange span{20000, 30000};
    const auto parts = renderer->render({Part::Voice, Part::Added, Part::Surface}, span);
    const StemSet stems =
        stemsOver(*chain.recording, *chain.track, chain.settings, span, false, {});
    require(parts[0].samples == stems.voice.samples && parts[2].samples == stems.surface.samples,
            "stemsOver");
    require(parts[1].samples == Excerpt(span).samples, "Part::Added");
    require(partOf(renderer, Part::Voice).read(span, {}).samples == parts[0].samples, "partOf");
    for (const SampleRange reach :
         {renderer->affectedBy({310, 320}), renderer->affectedBySamples({44000, 45000}),
          stemsAffectedBy(*chain.audio, chain.settings, {310, 320})}) {
        require(reach.contains(30000) && reach.contains(59000) && reach.size() < 46000,
                "affectedBy");
    }
    const Renderer other(chain.recording, chain.track, with(chain.settings, "mix.voice", "off"),
                         *newSideMeasures(), {});
    require(other.render(Part::Restored).samples != renderer->render(Part::Restored).samples,
            "Renderer");

    SecondSounds second;
    const Transformer shifted(chain.recording, chain.track, with({}, "shift.semitones", "2"),
                              second);
    const EnvelopeChange change = shifted.envelopesAt(1);
    require(shifted.span() == chain.audio->range() && change.before.levelDb != change.after.levelDb,
            "Transformer");
}

void changesSpeed(Chain chain, const std::filesystem::path& path)
{
    const Settings faster = with(with(chain.settings, "cut.to", "2.5"), "source.speed", "1.25");
    const PitchTrack before = *chain.track;
    chain.change(faster, std::make_shared<const Audio>(readAudio(path, faster).audio));
    require(!chain.canRender() && chain.settings.number(settingNamed("cut.to")) == 2, "change");
    require(*chain.track == trackAtSpeed(before, 1.25, *chain.audio), "trackAtSpeed");
    require(chain.repairs[0] == repairAtSpeed({HandRepair::Kind::Mend, 1, 1.01}, 1.25),
            "repairAtSpeed");
    require(trackAcrossWow(before, {}, true, 8000) == before, "trackAcrossWow");
    require(workingRate(8000, with(with({}, "horn.extend", "on"), "export.rate", "48000")) == 22050,
            "workingRate");
}

void saves(const Chain& chain, const std::filesystem::path& audio, std::filesystem::path path)
{
    Project project{audio, hashOfFile(audio), chain.settings, *chain.track};
    project.markers = {{1, 2, "a"}};
    project.repairs = chain.repairs;
    writeProject(path.replace_extension(projectExtension), project);
    const Project read = readProject(path);
    require(read.track == project.track && read.repairs == project.repairs &&
                read.markers == project.markers,
            "readProject");
    require(checkAudio(parseProject(projectAsJson(project, "/"), "/")) == AudioState::Same,
            "checkAudio");
    require(std::get<double>(parseJson("{" + jsonString("a") + R"(: {"b": 1}})").at("a/b")) == 1,
            "parseJson");

    Input input(path, {.tags = {{"title", "b"}}});
    require(input.info().tags.at("title") == "b" && input.files().front() == read.audioPath,
            "Input");
    const auto region = input.rendererOf(input.markers().front());
    writeStems(path.replace_extension("flac"), false, *region, input.audio(), input.info(), {});
    require(readAudio(stemPaths(path).back(), {}).audio.seconds() == 1, "writeStems");
    require(!faultsFound(*input.recording(), input.info(), wowOf(input.audio(), input.info(), {}))
                 .empty(),
            "faultsFound");
}

void estimates(const Chain& chain)
{
    const Estimator& estimator = estimatorNamed("true-envelope-2d");
    const EnvelopeInput input{*chain.audio, *chain.track, chain.settings};
    const std::array seconds{1.0};
    const SurfaceSettings settings = estimator.settings.first<5>();
    require(
        estimator.family == surfaceFamily &&
            surfaceEnvelopes(input, seconds, settings, 0, AlongTime::Through)[0].curve.levelDb ==
                estimator.estimate(input, seconds)[0].curve.levelDb,
        "surfaceEnvelopes");
}

} // namespace

int main(int count, char** words)
try {
    require(count == 3, "usage: program_44aad02 IN OUT");
    const Source source = readAudio(words[1], {});
    Chain chain =
        Chain::of(std::make_shared<const Audio>(source.audio), with({}, "mix.accompaniment", "-6"));
    chain.settleTrack();
    writeLazyAudio(words[2], partOf(chain.renderer(), Part::Restored), 1, source.info,
                   chain.settings);

    chain.repairs = {{HandRepair::Kind::Mend, 1, 1.01}};
    chain.recording = chain.prepared();
    renders(chain);
    changesSpeed(chain, words[1]);
    saves(chain, words[1], words[2]);
    estimates(chain);
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
