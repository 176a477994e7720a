namespace LdsKernel.FSharp

open System.Numerics

/// A mode that tells clusters apart.
[<NoEquality; NoComparison>]
type internal Contrast =
    {
        /// For each cluster, or None if its series do not show it.
        Modes: ModeEstimate option[]
        /// The widest gap between two clusters, in standard deviations of a series about its own.
        Separation: float
        /// Whether that gap is in frequency, and not in decay.
        InFrequency: bool
    }

module internal Contrast =
    /// Clusters that are nearer than this in a mode make one hump in it.
    [<Literal>]
    let private LeastSeparation = 2.0

    /// From each cluster's centre, and its poles in those members that show the mode.
    let private along (part: Complex -> float) (clusters: (Pole * Pole[])[]) : float =
        let offsets =
            clusters
            |> Array.collect (fun (centre, poles) -> poles |> Array.map (fun pole -> part (pole.Rate - centre.Rate)))

        let deviation =
            max (Quantile.deviation offsets) (Quantile.median (Array.collect (snd >> Array.map _.Error) clusters))

        let centres = clusters |> Array.map (fun (centre, _) -> part centre.Rate)
        (Array.max centres - Array.min centres) / deviation

    /// The clearest first, from the modes of each cluster's centre and the poles of each of its members.
    let find (centres: ModeEstimate[][]) (members: Pole[][][]) : Contrast[] =
        let tracks = Tracks.find (Array.concat members)
        let found = members |> Array.map (Array.map (Tracks.follow tracks))

        let ownModes (modes: ModeEstimate[]) =
            let believed = Pole.believed modes
            let poles = Array.map (Pole.ofMode 1.0) believed

            Tracks.follow tracks poles
            |> Array.map (Option.map (fun pole -> believed[System.Array.IndexOf(poles, pole)], pole))

        let own = Array.map ownModes centres

        [|
            for track in 0 .. tracks.Length - 1 do
                let shown =
                    (own, found)
                    ||> Array.map2 (fun centre series ->
                        let poles = Array.choose (Array.item track) series

                        centre[track]
                        |> Option.filter (fun _ -> 4 * poles.Length >= series.Length)
                        |> Option.map (fun (mode, pole) -> mode, (pole, poles)))

                let clusters = Array.choose (Option.map snd) shown

                if clusters.Length > 1 then
                    let inFrequency, inDecay = along _.Imaginary clusters, along _.Real clusters

                    {
                        Modes = Array.map (Option.map fst) shown
                        Separation = max inFrequency inDecay
                        InFrequency = inFrequency >= inDecay
                    }
        |]
        |> Array.filter (fun contrast -> contrast.Separation >= LeastSeparation)
        |> Array.sortByDescending _.Separation
