#include "analysis/io/audio/tags/broadcast.h"

#include "analysis/base/text.h"
#include "analysis/io/audio/container/bytes.h"
#include "analysis/io/text/text_file.h"

#include <array>

namespace recitar {
namespace {

struct BroadcastText {
    std::string BroadcastFields::* member;
    Index offset;
    Index width;
};

constexpr std::array broadcastTexts{
    BroadcastText{&BroadcastFields::description, 0, 256},
    BroadcastText{&BroadcastFields::originator, 256, 32},
    BroadcastText{&BroadcastFields::originatorReference, 288, 32},
    BroadcastText{&BroadcastFields::date, 320, 10},
    BroadcastText{&BroadcastFields::time, 330, 8},
};
constexpr Index timeReferenceOffset = 338;
constexpr Index versionOffset = 346;
constexpr Index umidOffset = 348;
constexpr Index umidBytes = 64;
constexpr Index historyOffset = 602;

bool saysNothing(std::string_view field)
{
    return field.find_first_not_of(std::string_view(" \0", 2)) == std::string_view::npos;
}

} // namespace

void readBroadcastChunk(std::string_view body, SourceInfo& info)
{
    std::string whole(body);
    whole.resize(std::max<std::size_t>(whole.size(), historyOffset));
    BroadcastFields& fields = info.broadcast.emplace();
    for (const auto& [member, offset, width] : broadcastTexts) {
        fields.*member = untilZero(whole.substr(offset, width));
    }
    fields.timeReference = static_cast<std::uint64_t>(numberAt(whole, timeReferenceOffset + 4, 4))
                               << 32U |
                           static_cast<std::uint64_t>(numberAt(whole, timeReferenceOffset, 4));
    fields.umid = whole.substr(umidOffset, umidBytes);
    fields.codingHistory = untilZero(whole.substr(historyOffset));
    info.identity = {fields.umid, fields.originatorReference};
    std::erase_if(info.identity, saysNothing);
}

bool hasBroadcastFields(const SourceInfo& info)
{
    const std::optional<BroadcastFields>& fields = info.broadcast;
    return fields && (fields->timeReference > 0 || !saysNothing(fields->umid) ||
                      std::ranges::any_of(broadcastTexts, [&](const BroadcastText& text) {
                          return !saysNothing(*fields.*text.member);
                      }));
}

std::string historyWith(std::string history, std::string_view line)
{
    return history.append(history.empty() || history.ends_with('\n') ? "" : "\r\n")
        .append(line)
        .append("\r\n");
}

void takeHistoryFromTags(SourceInfo& info)
{
    if (auto tag = info.tags.extract(historyTag); tag && !info.broadcast) {
        info.broadcast.emplace().codingHistory = std::move(tag.mapped());
    }
}

std::string broadcastChunk(const BroadcastFields& fields, std::string_view historyLine)
{
    std::string body(historyOffset, '\0');
    const auto put = [&](Index offset, Index width, const std::string& bytes) {
        bytes.copy(&body[offset], width);
    };
    for (const auto& [member, offset, width] : broadcastTexts) {
        put(offset, width, fields.*member);
    }
    put(timeReferenceOffset, 8, numberField(static_cast<Index>(fields.timeReference), 8));
    put(versionOffset, 2, numberField(2, 2));
    put(umidOffset, umidBytes, fields.umid);
    // The five measures of loudness follow. This value says "not measured".
    for (Index i = 0; i < 5; ++i) {
        put(umidOffset + umidBytes + 2 * i, 2, numberField(0x7FFF, 2));
    }
    body += historyWith(fields.codingHistory, historyLine);
    return chunkOf("bext", body.append(body.size() % 2, '\0'));
}

void changeTimeReference(SourceInfo& info,
                         const std::function<std::uint64_t(std::uint64_t)>& change)
{
    if (hasBroadcastFields(info)) {
        info.broadcast->timeReference = change(info.broadcast->timeReference);
    }
    if (const auto tag = info.tags.find("time_reference"); tag != info.tags.end()) {
        if (const double samples = parseNumber(tag->second).value_or(-1);
            samples >= 0 && samples < 1e15) {
            tag->second = std::to_string(change(static_cast<std::uint64_t>(samples)));
        }
    }
}

SourceInfo asDerivative(SourceInfo info, int rate)
{
    if (const int fileRate = info.fileRate; fileRate > 0 && fileRate != rate) {
        changeTimeReference(info, [&](std::uint64_t samples) {
            return samples / fileRate * rate +
                   (samples % fileRate * rate + fileRate / 2) / fileRate;
        });
    }
    if (info.broadcast) {
        for (std::string* field : {&info.broadcast->umid, &info.broadcast->originatorReference}) {
            if (std::ranges::find(info.identity, *field) != info.identity.end()) {
                field->clear();
            }
        }
    }
    return info;
}

} // namespace recitar
