#pragma once

#include "app/document/open_album.h"
#include "app/document/sounds.h"
#include "app/window/album/side_actions.h"
#include "app/window/album/side_bar.h"
#include "app/window/album/split_dialog.h"
#include "app/window/edit/corrections.h"
#include "app/window/edit/history.h"
#include "app/window/edit/history_dock.h"
#include "app/window/edit/similar_spans.h"
#include "app/window/edit/tools.h"
#include "app/window/edit/track_editor.h"
#include "app/window/export/exports.h"
#include "app/window/files/dialogs.h"
#include "app/window/files/disk_watch.h"
#include "app/window/files/files.h"
#include "app/window/files/recovery.h"
#include "app/window/files/saving.h"
#include "app/window/files/track_import.h"
#include "app/window/files/welcome.h"
#include "app/window/finish/cutting.h"
#include "app/window/finish/equalising.h"
#include "app/window/finish/finish_dock.h"
#include "app/window/finish/remastering.h"
#include "app/window/listen/monitor.h"
#include "app/window/listen/playback.h"
#include "app/window/markers/marker_exchange.h"
#include "app/window/markers/marker_flags.h"
#include "app/window/markers/markers.h"
#include "app/window/repair/damage_doubts.h"
#include "app/window/repair/hiss_report.h"
#include "app/window/repair/noise_curve.h"
#include "app/window/repair/repair_panel.h"
#include "app/window/repair/repairs.h"
#include "app/window/repair/samples.h"
#include "app/window/restore/aim.h"
#include "app/window/restore/channel.h"
#include "app/window/restore/clean_offer.h"
#include "app/window/restore/preset_choice.h"
#include "app/window/restore/restore_dock.h"
#include "app/window/restore/settings_forms.h"
#include "app/window/restore/speed.h"
#include "app/window/review/review.h"
#include "app/window/review/review_marks.h"
#include "app/window/review/track_doubts.h"
#include "app/window/shell/actions.h"
#include "app/window/shell/docks.h"
#include "app/window/shell/help.h"
#include "app/window/shell/keyboard.h"
#include "app/window/shell/layout.h"
#include "app/window/shell/messages.h"
#include "app/window/shell/status.h"
#include "app/window/study/envelope_editing.h"
#include "app/window/study/envelope_plots.h"
#include "app/window/study/envelopes.h"
#include "app/window/study/estimator_sound.h"
#include "app/window/study/estimators_dock.h"
#include "app/window/study/modulation_window.h"
#include "app/window/study/panel/chosen_estimator.h"
#include "app/window/study/panel/figures.h"
#include "app/window/study/panel/formant_tracks.h"
#include "app/window/study/panel/measure_dock.h"
#include "app/window/study/panel/pitch_measures.h"
#include "app/window/study/panel/ridges.h"
#include "app/window/study/panel/sound_buttons.h"
#include "app/window/study/plot_exports.h"
#include "app/window/study/shown_subject.h"
#include "app/window/study/spectrogram_export.h"
#include "app/window/study/stages/partials.h"
#include "app/window/study/stages/phrase_fades.h"
#include "app/window/study/stages/pitch_passes.h"
#include "app/window/study/stages/stages_dock.h"
#include "app/window/transform/before_after.h"
#include "app/window/transform/transform_dock.h"
#include "app/window/view/navigation.h"
#include "app/window/view/picture.h"
#include "app/window/view/position_bar.h"
#include "app/window/view/read_out.h"
#include "app/window/view/saved_view.h"
#include "app/window/view/sound_choice.h"
#include "app/window/view/views.h"
#include "app/window/voices/voice_actions.h"
#include "app/window/voices/voice_bar.h"
#include "widgets/plot/timeline.h"
#include "widgets/views/spectrogram_view.h"

#include <QMainWindow>

namespace recitar {

/// Builds the parts of the window, and hands each what it needs. No part knows of the Workbench;
/// only MainWindow and the tests do.
///
/// A part may take only those above it. Their order is also that of the items in a section of a
/// menu, of the buttons, the tabs and the layers.
struct Workbench {
    /// Fills an empty window.
    explicit Workbench(QMainWindow& empty);
    ~Workbench();

    /// Asks about work that would be lost, and returns whether the window may close.
    bool close();

    QMainWindow& window;

    // The formatter would set these lists in columns.
    // clang-format off

    // What features share.
    JobBoard jobs;
    Document document{jobs};
    OpenAlbum album{document};
    Sounds sounds{document, jobs};
    Timeline timeline;
    Messages messages;
    Actions actions{window, document, timeline, messages};
    Docks docks{window};
    Dialogs dialogs{window, document};
    Views views{window, document, timeline, docks, messages};
    SoundChoice soundChoice{document, sounds};
    SavedView savedView{timeline, views.spectrogram()};
    TrackEditor trackEditor{document, timeline, messages};
    SettingsForms forms{document, messages, dialogs};
    ShownSubject shownSubject{document, sounds, timeline, soundChoice};

    // The features.
    Saving saving{window, document, album, jobs, actions, messages, dialogs, savedView};
    Files files{window, document, album, jobs, actions, messages, dialogs, savedView, saving};
    DiskWatch diskWatch{window, document, jobs, messages, saving, files};
    Recovery recovery{document, album, jobs, dialogs, saving, files};
    Welcome welcome{document, views, files};
    Status status{*window.statusBar(), document, jobs, messages, views.messageBar()};
    Picture picture{document, sounds, timeline, jobs, actions, messages, views, soundChoice};
    ReadOut readOut{*window.statusBar(), document, sounds, jobs, views.spectrogram(), soundChoice,
                    picture};
    Navigation navigation{document, timeline, actions, messages, views};
    PositionBar positionBar{document, timeline, actions, messages, views};
    History history{document, timeline, actions, messages};
    Aim aim{window, document, actions};
    Corrections corrections{document, actions, views, soundChoice, trackEditor, aim};
    Tools tools{document, timeline, jobs, actions, messages, views.spectrogram(), trackEditor,
                corrections, aim, soundChoice};
    Playback playback{document, sounds, timeline, jobs, actions, messages, soundChoice};
    Monitor monitor{jobs, actions, messages, playback.player()};
    PresetChoice presetChoice{document, jobs, actions, messages, dialogs};
    Samples samples{document, timeline, jobs, actions, views.samples()};
    Repairs repairs{document, timeline, actions, messages, views.spectrogram(), tools};
    VoiceActions voiceActions{document, timeline, actions, messages, corrections};
    VoiceBar voiceBar{document, views};
    HissReport hissReport{document, jobs};
    RepairPanel repairPanel{document, timeline, jobs, repairs};
    Speed speed{window, document, jobs, actions};
    Remastering remastering{document, jobs, actions, messages, views.spectrogram(), soundChoice,
                            forms};
    RestoreDock restoreDock{document, timeline, actions, docks, messages, forms, presetChoice,
                            hissReport, repairPanel, aim, speed.action(),
                            remastering.switchAction()};
    Review review{document, timeline, actions, docks, messages, soundChoice, trackEditor,
                  corrections, playback, aim, repairs};
    ReviewMarks reviewMarks{views.spectrogram(), review};
    TrackDoubts trackDoubts{document, jobs, trackEditor, review, aim};
    DamageDoubts damageDoubts{document, repairs, review};
    SimilarSpans similarSpans{document, timeline, jobs, actions, messages, views.spectrogram(),
                              soundChoice, trackEditor, corrections, playback};
    TrackImport trackImport{document, jobs, actions, messages, dialogs};
    Cutting cutting{document, sounds, timeline, jobs, actions, messages, views};
    Equalising equalising{document, jobs, messages};
    FinishDock finishDock{document, actions, docks, forms, cutting, equalising, remastering};
    Splitting splitting{window, document, album, jobs, actions, dialogs, files};
    Exports exports{window, document, album, sounds, timeline, jobs, actions, messages, dialogs,
                    soundChoice};
    SideActions sideActions{document, album, actions, messages, dialogs, files, exports};
    SideBar sideBar{window, document, album, jobs, views, exports, sideActions};
    Markers markers{document, timeline, actions, docks, messages, views};
    MarkerFlags markerFlags{document, views.spectrogram(), markers};
    MarkerExchange markerExchange{document, jobs, actions, messages, dialogs, exports};

    PlotExports plotExports{window, jobs, actions, dialogs, exports};
    SpectrogramExport spectrogramExport{document, sounds, timeline, views.spectrogram(),
                                        soundChoice, picture, plotExports};
    Envelopes envelopes{document, sounds, timeline, jobs, soundChoice, shownSubject};
    EnvelopePlots envelopePlots{document, sounds, timeline, actions, views.spectrogram(),
                                views.spectrum(), soundChoice, plotExports, spectrogramExport,
                                envelopes, review};
    EstimatorSound estimatorSound{document, sounds, timeline, messages, soundChoice, playback};
    SoundButtons soundButtons{sounds, actions, soundChoice, playback, exports};
    // Before the ridges and the partials, so that its picture lies under their lines.
    ChosenEstimator chosenEstimator{document, sounds, timeline, jobs, actions, dialogs,
                                    views.spectrogram(), soundChoice, forms, shownSubject,
                                    soundButtons, exports};
    Figures figures{actions, views.spectrum(), envelopes};
    Ridges ridges{document, timeline, jobs, actions, views.spectrogram(), picture, shownSubject,
                  envelopes};
    Partials partials{document, sounds, timeline, jobs, actions, views.spectrogram(), forms,
                      soundButtons};
    FormantTracks formantTracks{document, timeline, jobs, actions, dialogs, views.spectrogram(),
                                forms, shownSubject, exports, spectrogramExport};
    PitchMeasures pitchMeasures{document, timeline, jobs, actions, messages, forms, shownSubject,
                                envelopePlots};
    ModulationWindow modulationWindow{window, document, timeline, jobs, actions, shownSubject,
                                      plotExports, envelopes};
    EnvelopeEditing envelopeEditing{document, timeline, jobs, actions, messages, views, soundChoice,
                                    playback, envelopePlots.largeAction()};
    EstimatorsDock estimatorsDock{docks, views, forms, envelopes, envelopePlots, estimatorSound,
                                  envelopeEditing, chosenEstimator, figures, ridges,
                                  modulationWindow};
    PitchPasses pitchPasses{document, actions, views.spectrogram(), corrections, spectrogramExport};
    PhraseFades phraseFades{document, timeline, messages, views.spectrogram()};
    StagesDock stagesDock{document, timeline, jobs, actions, docks, views, forms, presetChoice,
                          plotExports, phraseFades, partials, envelopePlots.largeAction()};
    MeasureDock measureDock{docks, pitchMeasures, formantTracks};
    TransformDock transformDock{document, sounds, timeline, actions, docks, views.spectrogram(),
                                soundChoice, forms, playback, exports};
    BeforeAfter beforeAfter{document, sounds, timeline, jobs, envelopePlots};
    NoiseCurve noiseCurve{document, timeline, actions, envelopes, envelopePlots};
    HistoryDock historyDock{document, docks};
    Channel channel{*window.statusBar(), document, actions, messages};
    Help help{window, actions};
    Keyboard keyboard{window, docks};
    // After all that have docks, because it arranges them.
    Layout layout{window, document, actions, docks, views.spectrogram(), views.spectrumDock(),
                  envelopePlots.largeAction(), samples, aim};
    CleanOffer cleanOffer{document, jobs, messages, soundChoice, picture, presetChoice,
                          formantTracks, layout};
    // clang-format on
};

} // namespace recitar
