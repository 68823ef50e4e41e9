#include "app/window/album/side_actions.h"

#include "analysis/finish/cut.h"
#include "analysis/pipeline/all_settings.h"
#include "app/document/document.h"
#include "app/document/open_album.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/files.h"
#include "app/window/files/paths.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/messages.h"
#include "widgets/style/units.h"

#include <QAction>

namespace recitar {
namespace {

/// An end that a person has placed stays, and so does a fade.
Settings cutToTheMusic(Settings settings)
{
    for (const auto& [end, fade, seconds] :
         {std::tuple{&cutFromSetting, &fadeInSetting, leadInSeconds},
          {&cutToSetting, &fadeOutSetting, runOutSeconds}}) {
        if (settings.is(*end, end->initial)) {
            settings.set(*end, "auto");
            settings.set(*fade, settings.number(*fade) > 0 ? settings.number(*fade) : seconds);
        }
    }
    return settings;
}

} // namespace

SideActions::SideActions(Document& document, OpenAlbum& album, Actions& actions, Messages& messages,
                         Dialogs& dialogs, Files& files, Exports& exports)
    : m_document(document), m_album(album), m_actions(actions), m_messages(messages),
      m_dialogs(dialogs), m_files(files)
{
    const auto place = [&album] { return static_cast<Index>(album.place()); };
    add({Place::AlbumSteps, "side-previous", tr("&Previous side"),
         tr("Open the side before this one"), "Ctrl+PgUp"},
        [=, this] { goTo(place() - 1); });
    add({Place::AlbumSteps, "side-next", tr("&Next side"), tr("Open the side after this one"),
         "Ctrl+PgDown"},
        [=, this] { goTo(place() + 1); });
    m_ofOneSide = {
        add({Place::AlbumSteps, "side-earlier", tr("Move this side &earlier"),
             tr("Change the order of the album; dragging a tab does too"), "Ctrl+Shift+PgUp"},
            [=, this] { move(place(), place() - 1); }),
        add({Place::AlbumSteps, "side-later", tr("Move this side &later"),
             tr("Change the order of the album; dragging a tab does too"), "Ctrl+Shift+PgDown"},
            [=, this] { move(place(), place() + 1); }),
        add({Place::AlbumSides, "side-remove", tr("&Remove this side…"),
             tr("Take the open side out of the album; its audio stays where it is")},
            [this] { remove(); }),
        add({Place::AlbumSides, "side-save", tr("Save this side as a pro&ject…"),
             tr("Write a copy of the open side, for use outside the album")},
            [this, &exports] {
                if (const auto path =
                        m_dialogs
                            .askSave("project", tr("Save this side as a project"), projectFilters(),
                                     '-' + QString::number(m_album.place() + 1))
                            .path;
                    !path.empty()) {
                    exports.write(fromPath(path), [path, side = m_album.value().tagged(
                                                             m_album.place())](const Progress&) {
                        writeSide(path, {side});
                        return Notes();
                    });
                }
            })};
    m_sharing = add({Place::AlbumShared, "share-changes", tr("&Change all sides"),
                     tr("A setting that you change here changes on every side, except the speed, "
                        "the curves, the channel, the noise and the cut")},
                    [&album] { album.setSharesChanges(!album.sharesChanges()); });
    m_sharing->setCheckable(true);
    connect(&album, &OpenAlbum::changed, this,
            [this] { m_sharing->setChecked(m_album.sharesChanges()); });
    add({Place::AlbumShared, "copy-settings", tr("&Give all sides these settings"),
         tr("Make the other sides' shared settings those of this side")},
        [this] { copySettings(); });
    add({Place::AlbumShared, "cut-all", tr("Cut all sides to the &music"),
         tr("Leave out the lead-in and the run-out of each side, where you have not cut it")},
        [this] { cutAll(); });
}

QAction* SideActions::add(ActionSpec spec, const std::function<void()>& run)
{
    spec.needs = Needs::Nothing;
    QAction* action = m_actions.add(spec, run);
    action->setEnabled(false);
    connect(&m_album, &OpenAlbum::changed, action,
            [this, action] { action->setEnabled(m_album.isOpen()); });
    return action;
}

void SideActions::goTo(Index place)
{
    const Album album = m_album.value();
    if (place < 0 || place >= std::ssize(album.sides)) {
        m_messages.hint(tr("There is no side further that way."));
    } else if (place == static_cast<Index>(m_album.place())) {
        m_files.stay();
    } else {
        m_files.openSide(album.sides[place].id);
    }
}

void SideActions::move(Index from, Index to)
{
    if (to >= 0 && to < std::ssize(m_album.value().sides)) {
        m_album.change([&](Album& album) {
            const AlbumSide moved = album.sides.at(from);
            album.sides.erase(album.sides.begin() + from);
            album.insert(to, {&moved, 1});
        });
    }
}

void SideActions::remove()
{
    const Album album = m_album.value();
    const std::size_t place = m_album.place();
    if (album.sides.size() == 1) {
        m_messages.tell(tr("This is the album's only side, so it stays."));
    } else if (m_dialogs.ask(
                   tr("Remove “%1” from the album?").arg(toQString(album.sides[place].title())),
                   tr("Your work on it goes with it, and this cannot be undone. Its audio and its "
                      "exports stay."),
                   {tr("&Remove"), tr("Cancel")}) == 0) {
        m_files.openSide(album.sides[place + 1 < album.sides.size() ? place + 1 : place - 1].id,
                         [id = album.sides[place].id](Album& now) {
                             std::erase_if(now.sides,
                                           [&](const AlbumSide& side) { return side.id == id; });
                         });
    }
}

void SideActions::copySettings()
{
    int changed = 0;
    m_album.change([&](Album& album) {
        for (AlbumSide& each : album.sides) {
            const Settings settings =
                withValuesOf(m_document.settings(), sharedInAlbum(), each.side.settings);
            changed += settings != each.side.settings ? 1 : 0;
            each.side = each.side.with(settings);
        }
    });
    m_messages.tell(changed > 0 ? tr("Sides that took these settings: %1.").arg(changed)
                                : tr("All the sides had these settings already."));
}

void SideActions::cutAll()
{
    const Album before = m_album.value();
    m_document.changeSettings(tr("Cut to the music"), cutToTheMusic(m_document.settings()));
    m_album.change([&](Album& album) {
        for (std::size_t place = 0; place < album.sides.size(); ++place) {
            album.sides[place].side.settings = cutToTheMusic(before.sides[place].side.settings);
        }
    });
    m_messages.tell(tr("Each side is cut to its music, where you had not cut it."));
}

} // namespace recitar
